package org.sassim.domain.driver;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** Hands the troubles of one I_T nexus to the error recovery, one at a time. */
final class RecoveryQueue {
  private record Case(Command command, Trouble trouble) {}

  /**
   * With the failure that each would end in. A trouble that is still waiting is not added again.
   */
  private final Map<Case, Failure> waiting = new LinkedHashMap<>();

  private final ScsiDriver driver;
  private final Timer next;
  private boolean recovering;

  RecoveryQueue(ScsiDriver driver) {
    this.driver = driver;
    this.next = driver.site.timer("its turn to recover a command", this::recoverNext);
  }

  void add(Command command, Trouble trouble, Failure failure) {
    waiting.putIfAbsent(new Case(command, trouble), failure);
    next.trigger();
  }

  private void recoverNext() {
    while (!recovering && !waiting.isEmpty()) {
      Case first = waiting.keySet().iterator().next();
      Failure failure = requireNonNull(waiting.remove(first));
      if (!first.command.hasEnded()) {
        recover(first.command, first.trouble, failure);
      }
    }
  }

  private void recover(Command command, Trouble trouble, Failure failure) {
    recovering = true;
    if (driver.site.isTracing()) {
      driver.site.trace(
          Layer.APPLICATION, TraceEvent.Kind.NOTE, "recovering " + command + ": " + trouble);
    }
    driver
        .site
        .callModel(
            () ->
                requireNonNull(
                    driver.recovery.recover(command, trouble), "recover() returned null"))
        .onSuccess(verdict -> finish(command, verdict, failure))
        .onFailure(
            cause ->
                finish(
                    command,
                    Verdict.FAIL,
                    failure.andThen("its recovery failed: " + cause.reason())));
  }

  private void finish(Command command, Verdict verdict, Failure failure) {
    recovering = false;
    if (verdict == Verdict.RESEND) {
      waiting.keySet().removeIf(stale -> stale.command == command);
    }
    command.follow(verdict, failure);
    next.trigger();
  }
}
