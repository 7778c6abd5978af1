package org.sassim.testkit.fault;

import java.util.Optional;
import org.sassim.phy.model.Pending;

/** What one fault does to a domain, and how that is undone. */
public interface Effect {
  /** Begins what must come first, if anything must. It yields whether the fault can strike. */
  default Optional<Pending<Boolean>> prepare() {
    return Optional.empty();
  }

  void begin();

  /** Undoes the damage. If that takes time, the domain does not settle before it is done. */
  void mend();

  /** False if it has found nothing to harm. */
  default boolean hasStruck() {
    return true;
  }

  static Effect of(Runnable begin, Runnable mend) {
    return new Effect() {
      @Override
      public void begin() {
        begin.run();
      }

      @Override
      public void mend() {
        mend.run();
      }
    };
  }
}
