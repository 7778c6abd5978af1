package org.sassim.testkit.check;

import java.util.zip.CRC32;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.WireFrame;

/** What all kinds of frame have in common, read from their bytes. */
final class Frames {
  private Frames() {}

  /** The source of an OPEN address frame, or the SAS ADDRESS of an IDENTIFY address frame. */
  static long sender(WireFrame addressFrame) {
    return number(addressFrame, 12, Long.BYTES);
  }

  /** Whether it lies between SOF and EOF. Only the connection tells an SSP from an SMP frame. */
  static boolean isSspOrSmp(WireFrame frame) {
    return frame.kind() == WireFrame.Kind.SSP || frame.kind() == WireFrame.Kind.SMP;
  }

  static Primitive closingOf(WireFrame frame) {
    return switch (frame.kind()) {
      case IDENTIFY, OPEN, OTHER_ADDRESS -> Primitive.EOAF;
      case SSP, SMP -> Primitive.EOF;
      case FIS -> Primitive.SATA_EOF;
    };
  }

  static boolean isValid(WireFrame frame, WireFrame.Kind kind) {
    return hasLegalLength(frame, kind) && frame.isIntact();
  }

  /** The limits count data dwords with the CRC. Phys of SAS-1.1 may send SMP frames of 258. */
  static boolean hasLegalLength(WireFrame frame, WireFrame.Kind kind) {
    int dwords = frame.length() / Integer.BYTES;
    return switch (kind) {
      case IDENTIFY, OPEN, OTHER_ADDRESS -> dwords == 8;
      case SSP -> dwords >= 7 && dwords <= 263;
      case SMP -> dwords >= 2 && dwords <= 258;
      case FIS -> dwords >= 2 && dwords <= 2050;
    };
  }

  /** The number of bytes before the CRC. */
  static int size(WireFrame frame) {
    return frame.length() - Integer.BYTES;
  }

  /** Whether the data dwords are right, whatever invalid dwords came between them. */
  static boolean hasGoodCrc(WireFrame frame) {
    CRC32 crc = new CRC32();
    crc.update(frame.bytes(), 0, size(frame));
    return Integer.reverseBytes((int) crc.getValue())
        == (int) number(frame, size(frame), Integer.BYTES);
  }

  /** A field with its most significant byte first. */
  static long number(WireFrame frame, int firstByte, int length) {
    long value = 0;
    for (int index = firstByte; index < firstByte + length; index++) {
      value = value << Byte.SIZE | frame.byteAt(index);
    }
    return value;
  }
}
