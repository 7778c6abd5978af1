package org.sassim.domain.driver.ssp;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.Sense;

/** When the built-in error recovery tries a read or write again. */
final class Retries {
  /** The kinds of failed attempt, each with the number of retries that it is given. */
  private enum Kind {
    FINAL(0),
    TIMEOUT(2),
    OTHER_PATH(3),
    TRANSIENT(5),
    UNIT_ATTENTION(10),
    BUSY(Integer.MAX_VALUE);

    private final int retries;

    Kind(int retries) {
      this.retries = retries;
    }
  }

  /** How long a logical unit may stay busy or be becoming ready. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final Duration SHORTEST_WAIT = Duration.ofNanos(100_000);
  private static final Duration LONGEST_WAIT = Duration.ofMillis(100);

  private Retries() {}

  static Optional<Duration> delayAfter(List<FailedAttempt> attempts) {
    FailedAttempt last = attempts.get(attempts.size() - 1);
    Kind kind = kindOf(last);
    if (kind == Kind.BUSY) {
      // Waiting a share of the time so far is prompt for a full queue and cheap for a spin-up.
      Duration wait =
          Comparators.min(LONGEST_WAIT, SHORTEST_WAIT.plus(last.elapsed().dividedBy(4)));
      return last.elapsed().compareTo(PATIENCE) < 0 ? Optional.of(wait) : Optional.empty();
    }
    long alike = attempts.stream().filter(attempt -> kindOf(attempt) == kind).count();
    return alike <= kind.retries ? Optional.of(Duration.ZERO) : Optional.empty();
  }

  private static Kind kindOf(FailedAttempt attempt) {
    return switch (attempt.cause()) {
      case STATUS -> kindOf(attempt.result().orElseThrow());
      case DELIVERY_FAILED, ABORTED -> Kind.TRANSIENT;
      case TIMEOUT -> Kind.TIMEOUT;
      case UNREACHABLE, GIVEN_UP -> attempt.pathChanged() ? Kind.OTHER_PATH : Kind.FINAL;
    };
  }

  private static Kind kindOf(ScsiResult result) {
    return switch (result.status()) {
      case BUSY, TASK_SET_FULL -> Kind.BUSY;
      case TASK_ABORTED -> Kind.TRANSIENT;
      case CHECK_CONDITION -> kindOf(result.sense());
      case GOOD, CONDITION_MET, RESERVATION_CONFLICT, ACA_ACTIVE -> Kind.FINAL;
    };
  }

  private static Kind kindOf(Sense sense) {
    return switch (sense.key()) {
      case UNIT_ATTENTION -> Kind.UNIT_ATTENTION;
      case ABORTED_COMMAND -> Kind.TRANSIENT;
      case NOT_READY ->
          sense.is(AdditionalSense.LOGICAL_UNIT_IS_IN_PROCESS_OF_BECOMING_READY)
                  || sense.is(AdditionalSense.LOGICAL_UNIT_NOT_READY_NOTIFY_ENABLE_SPINUP_REQUIRED)
              ? Kind.BUSY
              : Kind.FINAL;
      default -> Kind.FINAL;
    };
  }
}
