package org.sassim.link.frame;

import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;

/** The classes of OPEN_REJECT (tables 122 and 123). */
public final class OpenRejects {
  private OpenRejects() {}

  /** The version that a reserved retry-class one is processed as; any other stands for itself. */
  public static Primitive processedAs(Primitive reject) {
    return switch (reject) {
      case OPEN_REJECT_RESERVED_CONTINUE_0, OPEN_REJECT_RESERVED_CONTINUE_1 ->
          Primitive.OPEN_REJECT_RETRY;
      case OPEN_REJECT_RESERVED_INITIALIZE_0, OPEN_REJECT_RESERVED_INITIALIZE_1 ->
          Primitive.OPEN_REJECT_NO_DESTINATION;
      case OPEN_REJECT_RESERVED_STOP_0, OPEN_REJECT_RESERVED_STOP_1 ->
          Primitive.OPEN_REJECT_PATHWAY_BLOCKED;
      default -> reject;
    };
  }

  /** The event to count for originating a reject. */
  public static PhyEventSource whenTransmitted(Primitive reject) {
    return isRetryClass(reject)
        ? PhyEventSource.TRANSMITTED_RETRY_CLASS_OPEN_REJECT
        : PhyEventSource.TRANSMITTED_ABANDON_CLASS_OPEN_REJECT;
  }

  /** The event to count when a reject answers an OPEN that the phy originated. */
  public static PhyEventSource whenReceived(Primitive reject) {
    return isRetryClass(reject)
        ? PhyEventSource.RECEIVED_RETRY_CLASS_OPEN_REJECT
        : PhyEventSource.RECEIVED_ABANDON_CLASS_OPEN_REJECT;
  }

  public static boolean isRetryClass(Primitive reject) {
    return switch (processedAs(reject)) {
      case OPEN_REJECT_RETRY, OPEN_REJECT_NO_DESTINATION, OPEN_REJECT_PATHWAY_BLOCKED -> true;
      default -> false;
    };
  }
}
