package org.sassim.link.stp;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import org.sassim.phy.wire.Dwords;

/**
 * The CRC of SATA frames (7.5.3). It has the polynomial of SAS, but takes little-endian dwords from
 * their highest bit and inverts nothing. {@link CRC32} takes the lowest bit first, and is so much
 * faster than any table that it pays to mirror each dword for it.
 */
public final class SataCrc {
  private static final int INITIAL_VALUE = 0x52325032;
  private static final int BYTES_IN_A_STEP = 1024;
  private static final VarHandle PAIRS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle DWORDS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private SataCrc() {}

  /** The CRC of the first {@code dwords} of a frame. */
  public static int of(byte[] frame, int dwords) {
    int length = dwords * Integer.BYTES;
    byte[] mirrored = new byte[Math.min(length, BYTES_IN_A_STEP)];
    CRC32 crc = new CRC32();
    for (int start = 0; start < length; start += BYTES_IN_A_STEP) {
      int bytes = Math.min(length - start, BYTES_IN_A_STEP);
      mirror(frame, start, mirrored, bytes);
      if (start == 0) { // CRC32 begins with all ones.
        DWORDS.set(mirrored, 0, (int) DWORDS.get(mirrored, 0) ^ ~Integer.reverse(INITIAL_VALUE));
      }
      crc.update(mirrored, 0, bytes);
    }
    return dwords == 0 ? INITIAL_VALUE : Integer.reverse(~(int) crc.getValue());
  }

  /** Puts the CRC of the first {@code dwords} behind them. */
  public static void append(byte[] frame, int dwords) {
    Dwords.set(frame, dwords, Integer.reverseBytes(of(frame, dwords)));
  }

  /** Whether the last of a frame's {@code dwords} is the CRC of those before it. */
  public static boolean isGood(byte[] frame, int dwords) {
    return dwords > 1 && of(frame, dwords) == 0;
  }

  private static void mirror(byte[] frame, int start, byte[] into, int bytes) {
    int at = 0;
    for (; at + Long.BYTES <= bytes; at += Long.BYTES) {
      PAIRS.set(
          into,
          at,
          Long.rotateLeft(Long.reverse((long) PAIRS.get(frame, start + at)), Integer.SIZE));
    }
    if (at < bytes) {
      DWORDS.set(into, at, Integer.reverse((int) DWORDS.get(frame, start + at)));
    }
  }
}
