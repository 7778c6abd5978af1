package org.sassim.domain.driver;

import org.sassim.domain.recovery.FailedAttempt;
import org.sassim.transport.ssp.initiator.DeliveryFailure;

/** Why a command ended without a status. */
public record Failure(FailedAttempt.Cause cause, String reason) {
  /** The same failure, and what was done about it. */
  Failure andThen(String sequel) {
    return new Failure(cause, reason + "; " + sequel);
  }

  /** A failure that the transport layer reported. */
  static Failure of(DeliveryFailure failure) {
    FailedAttempt.Cause cause =
        switch (failure.cause()) {
          case CONNECTION_FAILED, I_T_NEXUS_LOSS -> FailedAttempt.Cause.UNREACHABLE;
          case TRANSPORT_RESET, OVERLAPPED_TAG_ATTEMPTED -> FailedAttempt.Cause.ABORTED;
          default -> FailedAttempt.Cause.DELIVERY_FAILED;
        };
    return new Failure(cause, failure.reason());
  }
}
