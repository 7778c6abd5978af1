package org.sassim.smp.discover.process;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.port.TransmissionStatus;
import org.sassim.transport.smp.SmpFailure;

/** The STATUS TYPE codes of table 255 for requests that got no response. */
final class StatusTypes {
  private static final int UNSPECIFIED = 0x01;
  private static final int LOST_DWORD_SYNCHRONIZATION = 0x21;
  private static final int LINK_LAYER_ERROR = 0x40;
  private static final int OPEN_TIMEOUT = 0x41;
  private static final int ABANDON_CLASS_REJECT = 0x42;
  private static final int RETRY_CLASS_REJECTS = 0x43;
  private static final int NEXUS_LOSS = 0x44;
  private static final int BREAK_RECEIVED = 0x45;
  private static final int NO_RESPONSE_IN_TIME = 0x61;
  private static final int RESPONSE_TOO_SHORT = 0xA1;

  private StatusTypes() {}

  /** A failed operation carries its reason as text, which is that of an {@link SmpFailure}. */
  static int of(OperationFailedException failure) {
    return Stream.concat(
            Arrays.stream(TransmissionStatus.values()).map(SmpFailure::openFailed),
            Arrays.stream(SmpFailure.Kind.values()).map(SmpFailure::of))
        .filter(candidate -> candidate.toString().equals(failure.reason()))
        .mapToInt(StatusTypes::of)
        .findFirst()
        .orElse(UNSPECIFIED);
  }

  private static int of(SmpFailure failure) {
    return switch (failure.kind()) {
      case OPEN_FAILED -> failure.status().map(StatusTypes::of).orElse(LINK_LAYER_ERROR);
      case NO_CONNECTION_IN_TIME -> RETRY_CLASS_REJECTS;
      case CONNECTION_ENDED -> LINK_LAYER_ERROR;
      case RESPONSE_TIMEOUT -> NO_RESPONSE_IN_TIME;
      case BAD_RESPONSE -> RESPONSE_TOO_SHORT;
      case CANCELLED -> UNSPECIFIED;
    };
  }

  private static int of(TransmissionStatus status) {
    return switch (status) {
      case NO_PHYS_IN_PORT -> LOST_DWORD_SYNCHRONIZATION;
      case OPEN_TIMEOUT_OCCURRED -> OPEN_TIMEOUT;
      case I_T_NEXUS_LOSS, NO_DESTINATION -> NEXUS_LOSS;
      case BREAK_RECEIVED -> BREAK_RECEIVED;
      case BAD_DESTINATION,
          CONNECTION_RATE_NOT_SUPPORTED,
          PROTOCOL_NOT_SUPPORTED,
          RESERVED_ABANDON,
          STP_RESOURCES_BUSY,
          WRONG_DESTINATION,
          ZONE_VIOLATION ->
          ABANDON_CLASS_REJECT;
      default -> LINK_LAYER_ERROR;
    };
  }
}
