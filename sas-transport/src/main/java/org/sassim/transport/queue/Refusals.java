package org.sassim.transport.queue;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Backoff;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Route;

/** The retries of a SATA disk to which no connection can be opened: how often, and for how long. */
public final class Refusals {
  public static final Duration LONGEST_WAIT = Duration.ofMillis(1);

  private final Backoff waits = new Backoff(Duration.ofNanos(20_000), LONGEST_WAIT);
  private @Nullable Duration since;

  /** Whether another try may well succeed. */
  public static boolean mayPass(Failure failure) {
    return switch (failure.kind()) {
      case NEXUS_LOSS, OPEN_TIMEOUT, NO_LINK, BROKEN, ABORTED -> true;
      case REJECTED -> isBusy(failure) || isAbsent(failure);
      default -> false;
    };
  }

  /** Whether another host has the affiliation. */
  public static boolean isBusy(Failure failure) {
    return failure.openReject().equals(Optional.of(Primitive.OPEN_REJECT_STP_RESOURCES_BUSY));
  }

  /** The failure for the waiting commands once the retries are given up. */
  static Failure lastWord(Failure failure) {
    if (isBusy(failure)) {
      return failure.withReason(failure + ": another initiator has the affiliation");
    }
    if (!isAbsent(failure) && failure.kind() != Failure.Kind.OPEN_TIMEOUT) {
      return failure;
    }
    Failure loss =
        Failure.of(
            Failure.Kind.NEXUS_LOSS, "I_T nexus loss: no connection to the port could be opened");
    return failure.openReject().map(loss::withOpenReject).orElse(loss);
  }

  /** The wait before the next try; none once the usual I_T nexus loss time has passed. */
  public Optional<Duration> next(Duration now) {
    since = requireNonNullElse(since, now);
    return now.minus(since).compareTo(Route.USUAL_NEXUS_LOSS_TIME) < 0
        ? Optional.of(waits.next())
        : Optional.empty();
  }

  /** How long the retries go on. */
  Duration timeLeft(Duration now) {
    return requireNonNullElse(since, now).plus(Route.USUAL_NEXUS_LOSS_TIME).minus(now);
  }

  public void reset() {
    since = null;
    waits.reset();
  }

  /** OPEN_REJECT (NO DESTINATION), or one that is processed as that (table 123). */
  private static boolean isAbsent(Failure failure) {
    return failure
        .openReject()
        .filter(
            reject ->
                reject == Primitive.OPEN_REJECT_NO_DESTINATION
                    || reject == Primitive.OPEN_REJECT_RESERVED_INITIALIZE_0
                    || reject == Primitive.OPEN_REJECT_RESERVED_INITIALIZE_1)
        .isPresent();
  }
}
