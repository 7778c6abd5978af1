package org.sassim.link.frame;

import java.util.zip.CRC32;
import org.sassim.phy.wire.Dwords;

/** The CRC of address frames, SSP frames and SMP frames (7.5). Reusable, to spare allocations. */
public final class Crc {
  private final CRC32 crc32 = new CRC32();

  /** The CRC field for the first {@code dwords} of a frame. */
  public int of(byte[] frame, int dwords) {
    crc32.reset();
    crc32.update(frame, 0, dwords * Integer.BYTES);
    // The polynomial and bit order are those of Ethernet, which sends the low byte first.
    return Integer.reverseBytes((int) crc32.getValue());
  }

  /** Whether the last of a frame's {@code dwords} is the CRC of those before it. */
  public boolean isGood(byte[] frame, int dwords) {
    return dwords > 0 && of(frame, dwords - 1) == Dwords.get(frame, dwords - 1);
  }
}
