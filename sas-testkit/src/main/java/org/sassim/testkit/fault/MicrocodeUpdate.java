package org.sassim.testkit.fault;

import java.time.Duration;
import java.util.Optional;
import org.sassim.domain.Expander;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;

/** An expander that announces a microcode update, and blocks all requests 2 s later (4.6.8). */
public final class MicrocodeUpdate implements Effect {
  /** Just short of the initial time, so that traffic is under way when the blocking begins. */
  private static final Duration NOTICE = Duration.ofSeconds(2).minus(Stage.HEAD_START);

  private final Expander expander;
  private final Duration length;

  public MicrocodeUpdate(Expander expander, Duration length) {
    this.expander = expander;
    this.length = length;
  }

  @Override
  public Optional<Pending<Boolean>> prepare() {
    Scheduler scheduler = expander.domain().scheduler();
    try {
      expander.reduceFunctionality(length);
    } catch (IllegalStateException | UnsupportedOperationException unable) {
      // It has no power, is of SAS-1.1, is doing this already, or has firmware that cannot.
      return Optional.of(scheduler.completed(false));
    }
    return Optional.of(scheduler.delay(NOTICE).map(due -> true));
  }

  @Override
  public void begin() {}

  @Override
  public void mend() {}
}
