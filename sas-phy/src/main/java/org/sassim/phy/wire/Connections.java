package org.sassim.phy.wire;

import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** Follows the connections of one logical link, as far as is needed to tell SSP from SMP frames. */
final class Connections {
  private static final int UNKNOWN = -1;

  // The codes of the PROTOCOL field (table 136).
  private static final int SMP = 0;
  private static final int SSP = 1;

  private static final int SMP_REQUEST = 0x40;
  private static final int SMP_RESPONSE = 0x41;

  private int transmittedProtocol = UNKNOWN;
  private int receivedProtocol = UNKNOWN;
  private int protocol = UNKNOWN;

  void requested(TraceEvent.Kind direction, WireFrame open) {
    int requested = open.byteAt(0) >> 4 & 7;
    if (direction == TraceEvent.Kind.TRANSMITTED) {
      transmittedProtocol = requested;
    } else {
      receivedProtocol = requested;
    }
  }

  void accepted(TraceEvent.Kind direction) {
    protocol = direction == TraceEvent.Kind.TRANSMITTED ? receivedProtocol : transmittedProtocol;
  }

  /** The kind of a frame that begins with this delimiter and these bytes. */
  WireFrame.Kind kindOf(Primitive opening, byte[] bytes, int length) {
    int first = length == 0 ? 0xFF : bytes[0] & 0xFF;
    if (opening == Primitive.SATA_SOF) {
      return WireFrame.Kind.FIS;
    } else if (opening == Primitive.SOAF) {
      return switch (first & 0xF) {
        case 0 -> WireFrame.Kind.IDENTIFY;
        case 1 -> WireFrame.Kind.OPEN;
        default -> WireFrame.Kind.OTHER_ADDRESS;
      };
    }
    boolean looksLikeSmp = first == SMP_REQUEST || first == SMP_RESPONSE;
    return protocol == SMP || (protocol != SSP && looksLikeSmp)
        ? WireFrame.Kind.SMP
        : WireFrame.Kind.SSP;
  }
}
