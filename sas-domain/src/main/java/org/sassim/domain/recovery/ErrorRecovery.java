package org.sassim.domain.recovery;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.sassim.phy.model.Pending;

/**
 * Decides what an initiator does about SCSI commands that go wrong.
 *
 * <pre>{@code
 * domain.addInitiator("host", 4, options -> options.errorRecovery(builtIn -> new ErrorRecovery() {
 *   public Pending<Verdict> recover(OutstandingCommand command, Trouble trouble) {
 *     return command.manage(TaskFunction.LOGICAL_UNIT_RESET).map(response -> Verdict.FAIL);
 *   }
 *
 *   public Optional<Duration> retryDelay(List<FailedAttempt> attempts) {
 *     return builtIn.retryDelay(attempts);
 *   }
 * }));
 * }</pre>
 */
public interface ErrorRecovery {
  /**
   * Looks after a command in trouble. For each target port, one recovery runs at a time. If the
   * command ends meanwhile, the verdict is ignored. A failure counts as {@link Verdict#FAIL}.
   */
  Pending<Verdict> recover(OutstandingCommand command, Trouble trouble);

  /**
   * How long a read or write waits before it is tried again; empty to let it fail. Raw commands are
   * not retried.
   *
   * @param attempts all of its attempts so far, the latest last
   */
  Optional<Duration> retryDelay(List<FailedAttempt> attempts);
}
