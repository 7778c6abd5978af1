package org.sassim.link.stp;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.util.zip.CRC32;
import org.sassim.phy.wire.Dwords;

/**
 * The CRC of SATA frames (7.5.3). It has the polynomial of SAS, but takes little-endian dwords from
 * their highest bit and inverts nothing. {@link CRC32} takes the lowest bit first, and is so much
 * faster than any table that it pays to mirror each dword for it.
 */
public final class SataCrc {
  private static final int INITIAL_VALUE = 0x52325032;
  private static final int DWORDS_IN_A_STEP = 256;

  private SataCrc() {}

  /** The CRC of the first {@code dwords} of a frame. */
  public static int of(byte[] frame, int dwords) {
    int[] step = new int[Math.min(dwords, DWORDS_IN_A_STEP)];
    byte[] mirrored = new byte[step.length * Integer.BYTES];
    IntBuffer from = dwordsOf(frame);
    IntBuffer to = dwordsOf(mirrored);
    CRC32 crc = new CRC32();
    for (int start = 0; start < dwords; start += DWORDS_IN_A_STEP) {
      int count = Math.min(dwords - start, DWORDS_IN_A_STEP);
      from.get(start, step, 0, count);
      if (start == 0) { // CRC32 begins with all ones.
        step[0] ^= ~INITIAL_VALUE;
      }
      mirror(step, count);
      to.put(0, step, 0, count);
      crc.update(mirrored, 0, count * Integer.BYTES);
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

  private static IntBuffer dwordsOf(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
  }

  /** {@link Integer#reverse}, in two short loops that JDK 17 compiles to vector instructions. */
  private static void mirror(int[] dwords, int count) {
    for (int index = 0; index < count; index++) {
      dwords[index] = swap(swap(dwords[index], 1, 0x55555555), 2, 0x33333333);
    }
    for (int index = 0; index < count; index++) {
      int halves = swap(swap(dwords[index], 4, 0x0F0F0F0F), 8, 0x00FF00FF);
      dwords[index] = (halves << Short.SIZE) | (halves >>> Short.SIZE);
    }
  }

  /** Exchanges each group of bits with its neighbor. The mask has the lower of each pair. */
  private static int swap(int dword, int groupBits, int mask) {
    return ((dword & mask) << groupBits) | ((dword >>> groupBits) & mask);
  }
}
