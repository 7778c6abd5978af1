package org.sassim.link.stp;

import org.sassim.phy.wire.Dwords;

/**
 * The CRC of SATA frames (7.5.3). It has the polynomial of SAS, but takes little-endian dwords from
 * their highest bit and inverts nothing, so {@link java.util.zip.CRC32} cannot compute it.
 */
public final class SataCrc {
  private static final int POLYNOMIAL = 0x04C11DB7;
  private static final int INITIAL_VALUE = 0x52325032;
  private static final int BYTE_VALUES = 256;

  /** For each byte of the register and each value of it, its share of the next register. */
  private static final int[] SHARES = shares();

  private SataCrc() {}

  /** The CRC of the first {@code dwords} of a frame. */
  public static int of(byte[] frame, int dwords) {
    int crc = INITIAL_VALUE;
    for (int dword = 0; dword < dwords; dword++) {
      int sum = crc ^ Integer.reverseBytes(Dwords.get(frame, dword));
      crc =
          SHARES[sum & 0xFF]
              ^ SHARES[BYTE_VALUES + (sum >>> 8 & 0xFF)]
              ^ SHARES[2 * BYTE_VALUES + (sum >>> 16 & 0xFF)]
              ^ SHARES[3 * BYTE_VALUES + (sum >>> 24)];
    }
    return crc;
  }

  /** Puts the CRC of the first {@code dwords} behind them. */
  public static void append(byte[] frame, int dwords) {
    Dwords.set(frame, dwords, Integer.reverseBytes(of(frame, dwords)));
  }

  /** Whether the last of a frame's {@code dwords} is the CRC of those before it. */
  public static boolean isGood(byte[] frame, int dwords) {
    return dwords > 1 && of(frame, dwords) == 0;
  }

  private static int[] shares() {
    int[] shares = new int[Integer.BYTES * BYTE_VALUES];
    for (int index = 0; index < shares.length; index++) {
      int register = (index % BYTE_VALUES) << (Byte.SIZE * (index / BYTE_VALUES));
      for (int bit = 0; bit < Integer.SIZE; bit++) {
        register = (register << 1) ^ (register < 0 ? POLYNOMIAL : 0);
      }
      shares[index] = register;
    }
    return shares;
  }
}
