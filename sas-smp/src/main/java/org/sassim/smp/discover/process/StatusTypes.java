package org.sassim.smp.discover.process;

import java.util.Optional;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;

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

  static int of(OperationFailedException failure) {
    Optional<Primitive> reject = failure.openReject();
    return switch (failure.kind()) {
      case NO_LINK -> LOST_DWORD_SYNCHRONIZATION;
      case OPEN_TIMEOUT -> OPEN_TIMEOUT;
      case NEXUS_LOSS -> NEXUS_LOSS;
      case REJECTED ->
          reject.equals(Optional.of(Primitive.OPEN_REJECT_NO_DESTINATION))
              ? NEXUS_LOSS
              : ABANDON_CLASS_REJECT;
      case BROKEN -> BREAK_RECEIVED;
      case NO_RESPONSE, ABORTED -> LINK_LAYER_ERROR;
      case TIMED_OUT -> reject.isPresent() ? RETRY_CLASS_REJECTS : NO_RESPONSE_IN_TIME;
      case BAD_RESPONSE -> RESPONSE_TOO_SHORT;
      default -> UNSPECIFIED;
    };
  }
}
