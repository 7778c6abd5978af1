package org.sassim.domain.driver.ssp;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.domain.recovery.OutstandingCommand;
import org.sassim.domain.recovery.Trouble;
import org.sassim.domain.recovery.Verdict;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.TaskFunction;

/**
 * The built-in error recovery. It takes the mildest step that works: QUERY TASK, ABORT TASK,
 * LOGICAL UNIT RESET, I_T NEXUS RESET, hard reset. Resets harm other initiators, so a target that
 * has returned no status since the last ones gets no more.
 */
public final class Escalation implements ErrorRecovery {
  private static final int RESENDS = 3;

  @Override
  public Pending<Verdict> recover(OutstandingCommand command, Trouble trouble) {
    Recovery recovery = new Recovery(command, trouble);
    recovery.start();
    return recovery.verdict.pending();
  }

  @Override
  public Optional<Duration> retryDelay(List<FailedAttempt> attempts) {
    return Retries.delayAfter(attempts);
  }

  private static final class Recovery {
    private final OutstandingCommand command;
    private final Trouble trouble;
    private final Promise<Verdict> verdict;

    Recovery(OutstandingCommand command, Trouble trouble) {
      this.command = command;
      this.trouble = trouble;
      this.verdict = command.scheduler().promise(() -> "the recovery of " + command);
    }

    void start() {
      if (trouble == Trouble.DELIVERY_FAILED) {
        abort();
      } else {
        command
            .manage(TaskFunction.QUERY_TASK)
            .onSuccess(response -> queried(response.code()))
            .onFailure(unused -> notQueried());
      }
    }

    private void queried(ResponseCode code) {
      switch (code) {
        case FUNCTION_SUCCEEDED -> {
          if (trouble == Trouble.TIMEOUT) {
            abort();
          } else {
            verdict.succeed(Verdict.WAIT);
          }
        }
        case FUNCTION_COMPLETE, INCORRECT_LOGICAL_UNIT_NUMBER ->
            verdict.succeed(neverArrived() ? Verdict.RESEND : Verdict.FAIL);
        default -> notQueried();
      }
    }

    private boolean neverArrived() {
      return trouble == Trouble.UNACKNOWLEDGED
          && !command.wasAnswered()
          && command.resends() < RESENDS;
    }

    /** A mere doubt is no reason to abort: the timeout will tell. */
    private void notQueried() {
      if (trouble == Trouble.IN_DOUBT) {
        verdict.succeed(Verdict.WAIT);
      } else {
        abort();
      }
    }

    private void abort() {
      attempt(() -> command.manage(TaskFunction.ABORT_TASK), this::reset);
    }

    private void reset() {
      if (command.resetsSinceLastStatus() > 0) {
        giveUp();
      } else {
        attempt(() -> command.manage(TaskFunction.LOGICAL_UNIT_RESET), this::resetNexus);
      }
    }

    private void resetNexus() {
      attempt(() -> command.manage(TaskFunction.I_T_NEXUS_RESET), this::resetPort);
    }

    private void resetPort() {
      attempt(command::hardReset, this::giveUp);
    }

    private void giveUp() {
      verdict.succeed(Verdict.GIVE_UP);
    }

    /** A step that works ends the command, and with it the steps that would follow. */
    private void attempt(Supplier<Pending<?>> step, Runnable next) {
      if (command.hasEnded()) {
        verdict.succeed(Verdict.FAIL);
      } else {
        step.get().onSuccess(unused -> next.run()).onFailure(unused -> next.run());
      }
    }
  }
}
