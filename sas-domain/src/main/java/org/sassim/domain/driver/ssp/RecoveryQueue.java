package org.sassim.domain.driver.ssp;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.phy.model.Failure;

/** Hands the troubles of one I_T nexus to the error recovery, one at a time. */
final class RecoveryQueue {
  private record Case(SspCommand command, Trouble trouble) {}

  /**
   * With the failure that each would end in. A trouble that is still waiting is not added again.
   */
  private final Map<Case, Failure> waiting = new LinkedHashMap<>();

  private final SspDriver driver;
  private boolean recovering;

  RecoveryQueue(SspDriver driver) {
    this.driver = driver;
  }

  void add(SspCommand command, Trouble trouble, Failure failure) {
    waiting.putIfAbsent(new Case(command, trouble), failure);
    recoverSoon();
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

  private void recover(SspCommand command, Trouble trouble, Failure failure) {
    driver.adapter.note(() -> "recovering " + command + ": " + trouble);
    driver.adapter.scheduler().mark(trouble);
    recovering = true;
    requireNonNull(driver.settings.recovery().recover(command, trouble), "recover() returned null")
        .onSuccess(verdict -> finish(command, verdict, failure))
        .onFailure(
            cause ->
                finish(
                    command,
                    Verdict.FAIL,
                    SspCommand.andThen(failure, "its recovery failed: " + cause.reason())));
  }

  private void finish(SspCommand command, Verdict verdict, Failure failure) {
    recovering = false;
    if (verdict == Verdict.RESEND) {
      waiting.keySet().removeIf(stale -> stale.command == command);
    }
    command.follow(verdict, failure);
    recoverSoon();
  }

  /** In a turn of its own, so that a model never runs in the middle of the driver's own work. */
  private void recoverSoon() {
    driver.adapter.scheduler().delay(Duration.ZERO).onSuccess(now -> recoverNext());
  }
}
