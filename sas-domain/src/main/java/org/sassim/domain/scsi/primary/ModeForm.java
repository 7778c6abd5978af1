package org.sassim.domain.scsi.primary;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/**
 * Where the 6-byte or the 10-byte MODE SENSE and MODE SELECT have their fields (SPC-4).
 *
 * @param cdbLength ALLOCATION LENGTH or PARAMETER LIST LENGTH
 * @param descriptorLength BLOCK DESCRIPTOR LENGTH, with which the mode parameter header ends
 */
record ModeForm(Field cdbLength, Field dataLength, Field deviceSpecific, Field descriptorLength) {
  private static final Layout HEADER_6 = new Layout("mode parameter header (6)", 4);
  private static final Layout HEADER_10 = new Layout("mode parameter header (10)", 8);

  static final ModeForm SHORT =
      new ModeForm(
          new Layout("6-byte mode command", 6).oneByte("LENGTH", 4),
          HEADER_6.oneByte("MODE DATA LENGTH", 0),
          HEADER_6.oneByte("DEVICE-SPECIFIC PARAMETER", 2),
          HEADER_6.oneByte("BLOCK DESCRIPTOR LENGTH", 3));

  static final ModeForm LONG =
      new ModeForm(
          new Layout("10-byte mode command", 10).bytes("LENGTH", 7, 8),
          HEADER_10.bytes("MODE DATA LENGTH", 0, 1),
          HEADER_10.oneByte("DEVICE-SPECIFIC PARAMETER", 3),
          HEADER_10.bytes("BLOCK DESCRIPTOR LENGTH", 6, 7));

  /** Only the long header has it. */
  static final Flag LONG_DESCRIPTOR = HEADER_10.bit("LONGLBA", 4, 0);

  int headerLength() {
    return descriptorLength.end();
  }
}
