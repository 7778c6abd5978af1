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

  private static final int TABLE_SIZE = Integer.BYTES * BYTE_VALUES;

  /** Dwords that are taken in one step, so that their look-ups need not wait for each other. */
  private static final int STRIDE = 4;

  /**
   * Table n has, for each byte of a dword and each value of it, its share of the register when n
   * more dwords have followed.
   */
  private static final int[] SHARES = shares();

  private SataCrc() {}

  /** The CRC of the first {@code dwords} of a frame. */
  public static int of(byte[] frame, int dwords) {
    int crc = INITIAL_VALUE;
    int next = 0;
    for (; next + STRIDE <= dwords; next += STRIDE) {
      int later =
          share(dword(frame, next + 1), 2)
              ^ share(dword(frame, next + 2), 1)
              ^ share(dword(frame, next + 3), 0);
      crc = later ^ share(crc ^ dword(frame, next), 3);
    }
    for (; next < dwords; next++) {
      crc = share(crc ^ dword(frame, next), 0);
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

  private static int dword(byte[] frame, int index) {
    return Integer.reverseBytes(Dwords.get(frame, index));
  }

  private static int share(int dword, int dwordsAfter) {
    int table = dwordsAfter * TABLE_SIZE;
    return SHARES[table + (dword & 0xFF)]
        ^ SHARES[table + BYTE_VALUES + (dword >>> 8 & 0xFF)]
        ^ SHARES[table + 2 * BYTE_VALUES + (dword >>> 16 & 0xFF)]
        ^ SHARES[table + 3 * BYTE_VALUES + (dword >>> 24)];
  }

  private static int[] shares() {
    int[] shares = new int[STRIDE * TABLE_SIZE];
    for (int index = 0; index < shares.length; index++) {
      int register =
          index < TABLE_SIZE
              ? (index % BYTE_VALUES) << (Byte.SIZE * (index / BYTE_VALUES))
              : shares[index - TABLE_SIZE];
      for (int bit = 0; bit < Integer.SIZE; bit++) {
        register = (register << 1) ^ (register < 0 ? POLYNOMIAL : 0);
      }
      shares[index] = register;
    }
    return shares;
  }
}
