package org.sassim.phy.wire;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.LentFrame;
import org.sassim.phy.kernel.TraceDecoder;
import org.sassim.phy.trace.WireFrame;

/**
 * The bytes of a frame that passed a {@link Tap}. It checks the CRC with none of a device's code.
 */
final class CapturedFrame implements LentFrame {
  private static final int CRC_POLYNOMIAL = 0x04C11DB7;
  private static final int SATA_CRC_SEED = 0x52325032;

  /** What each byte of a dword adds to the CRC of a FIS, from the lowest byte up. */
  private static final int[] SATA_CRC_STEPS = sataCrcSteps();

  private final Kind kind;
  private byte[] bytes;
  private final int length;
  private boolean kept;
  private final boolean whole;
  private final boolean damaged;
  private final TraceDecoder decoder;

  /** Null until somebody asks. */
  private @Nullable Boolean goodCrc;

  /** Borrows the array, of which it uses so many bytes. */
  CapturedFrame(
      Kind kind, byte[] bytes, int length, boolean whole, boolean damaged, TraceDecoder decoder) {
    this.kind = kind;
    this.bytes = bytes;
    this.length = length;
    this.whole = whole;
    this.damaged = damaged;
    this.decoder = decoder;
  }

  @Override
  public WireFrame keep() {
    if (!kept) {
      kept = true;
      bytes = bytes();
    }
    return this;
  }

  @Override
  public Kind kind() {
    return kind;
  }

  @Override
  public String name() {
    return decoder.name(this);
  }

  @Override
  public byte[] bytes() {
    return Arrays.copyOf(bytes, length);
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public int byteAt(int index) {
    return bytes[Objects.checkIndex(index, length)] & 0xFF;
  }

  @Override
  public boolean isWhole() {
    return whole;
  }

  @Override
  public boolean isIntact() {
    return whole && !damaged && hasGoodCrc();
  }

  @Override
  public List<Field> fields() {
    return decoder.fields(this);
  }

  @Override
  public String toString() {
    String summary = decoder.summary(this);
    if (!whole) {
      return summary + " [cut short]";
    } else if (damaged) {
      return summary + " [damaged]";
    }
    return hasGoodCrc() ? summary : summary + " [bad CRC]";
  }

  private boolean hasGoodCrc() {
    Boolean good = goodCrc;
    if (good == null) {
      good = checkCrc();
      goodCrc = good;
    }
    return good;
  }

  private boolean checkCrc() {
    int covered = length - Integer.BYTES;
    if (covered < 0) {
      return false;
    }
    ByteBuffer dwords = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return dwords.getInt(covered)
        == (kind == Kind.FIS ? sataCrc(dwords, covered) : sasCrc(covered));
  }

  private int sasCrc(int covered) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, covered);
    return (int) crc.getValue();
  }

  /** The same polynomial, but with neither inversions nor reflected bytes (7.5.1). */
  private static int sataCrc(ByteBuffer dwords, int length) {
    int crc = SATA_CRC_SEED;
    for (int at = 0; at < length; at += Integer.BYTES) {
      int sum = crc ^ dwords.getInt(at);
      crc =
          SATA_CRC_STEPS[sum & 0xFF]
              ^ SATA_CRC_STEPS[0x100 + (sum >>> 8 & 0xFF)]
              ^ SATA_CRC_STEPS[0x200 + (sum >>> 16 & 0xFF)]
              ^ SATA_CRC_STEPS[0x300 + (sum >>> 24)];
    }
    return crc;
  }

  private static int[] sataCrcSteps() {
    int[] steps = new int[0x100 * Integer.BYTES];
    for (int index = 0; index < steps.length; index++) {
      int crc = (index & 0xFF) << (index / 0x100 * Byte.SIZE);
      for (int bit = 0; bit < Integer.SIZE; bit++) {
        crc = (crc << 1) ^ ((crc >> 31) & CRC_POLYNOMIAL);
      }
      steps[index] = crc;
    }
    return steps;
  }
}
