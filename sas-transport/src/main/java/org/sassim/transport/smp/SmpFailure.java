package org.sassim.transport.smp;

import java.util.Optional;
import org.sassim.port.TransmissionStatus;

/**
 * Why a request got no response.
 *
 * @param status the port layer's reason, which only {@link Kind#OPEN_FAILED} has
 */
public record SmpFailure(Kind kind, Optional<TransmissionStatus> status) {
  /** How far the exchange came. */
  public enum Kind {
    OPEN_FAILED("no connection could be opened"),
    NO_CONNECTION_IN_TIME("no connection was granted in time"),
    CONNECTION_ENDED("the SMP connection ended without a response"),
    RESPONSE_TIMEOUT("no response came within the SMP response time limit"),
    BAD_RESPONSE("the answer was not a valid response to the request"),
    CANCELLED("the SMP initiator port was reset");

    private final String text;

    Kind(String text) {
      this.text = text;
    }
  }

  public static SmpFailure of(Kind kind) {
    return new SmpFailure(kind, Optional.empty());
  }

  public static SmpFailure openFailed(TransmissionStatus status) {
    return new SmpFailure(Kind.OPEN_FAILED, Optional.of(status));
  }

  @Override
  public String toString() {
    return status.map(TransmissionStatus::toString).orElse(kind.text);
  }
}
