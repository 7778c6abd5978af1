package org.sassim.testkit.conformance;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.sassim.domain.Domain;
import org.sassim.phy.model.Mailbox;

/** Lets a case wait for a condition, and go on at the very time at which it comes true. */
final class News {
  private final Domain domain;
  private final Mailbox<Boolean> told;

  News(Domain domain) {
    this.domain = domain;
    told = domain.scheduler().mailbox("news for a conformance case");
  }

  /** Something has happened that a condition may depend on. */
  void tell() {
    if (told.size() == 0) {
      told.put(true);
    }
  }

  /** Runs the simulation, and tells whether the condition came true within the limit. */
  @CanIgnoreReturnValue
  boolean await(BooleanSupplier condition, Duration limit) {
    Duration deadline = domain.now().plus(limit);
    while (!condition.getAsBoolean()) {
      Duration left = deadline.minus(domain.now());
      if (left.isNegative() || told.take(left).isEmpty()) {
        return false;
      }
    }
    return true;
  }
}
