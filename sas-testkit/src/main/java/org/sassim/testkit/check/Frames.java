package org.sassim.testkit.check;

import java.util.zip.CRC32;
import org.sassim.phy.trace.WireFrame;

/** The few facts about frames that the checker needs, read from their bytes. */
final class Frames {
  // Codes of the PROTOCOL field (table 136).
  static final int SMP = 0;
  static final int SSP = 1;
  static final int STP = 2;

  private Frames() {}

  static int protocol(WireFrame open) {
    return open.byteAt(0) >> 4 & 7;
  }

  static long destination(WireFrame open) {
    return number(open, 4, Long.BYTES);
  }

  /** The source of an OPEN address frame, or the SAS ADDRESS of an IDENTIFY address frame. */
  static long sender(WireFrame addressFrame) {
    return number(addressFrame, 12, Long.BYTES);
  }

  static boolean isData(WireFrame ssp) {
    return ssp.byteAt(0) == 0x01;
  }

  static long tag(WireFrame ssp) {
    return number(ssp, 16, 2);
  }

  static boolean isValid(WireFrame frame, WireFrame.Kind kind) {
    return frame.kind() == kind && frame.isIntact() && hasLegalLength(frame);
  }

  /** The limits count data dwords with the CRC. Phys of SAS-1.1 may send SMP frames of 258. */
  static boolean hasLegalLength(WireFrame frame) {
    int dwords = frame.length() / Integer.BYTES;
    return switch (frame.kind()) {
      case IDENTIFY, OPEN, OTHER_ADDRESS -> dwords == 8;
      case SSP -> dwords >= 7 && dwords <= 263;
      case SMP -> dwords >= 2 && dwords <= 258;
      case FIS -> dwords >= 2 && dwords <= 2050;
    };
  }

  /** Whether the data dwords are right, whatever invalid dwords came between them. */
  static boolean hasGoodCrc(WireFrame frame) {
    int payload = frame.length() - Integer.BYTES;
    CRC32 crc = new CRC32();
    crc.update(frame.bytes(), 0, payload);
    return Integer.reverseBytes((int) crc.getValue())
        == (int) number(frame, payload, Integer.BYTES);
  }

  private static long number(WireFrame frame, int firstByte, int length) {
    long value = 0;
    for (int index = firstByte; index < firstByte + length; index++) {
      value = value << Byte.SIZE | frame.byteAt(index);
    }
    return value;
  }
}
