package org.sassim.phy.signal;

import com.google.common.primitives.ImmutableIntArray;
import java.util.Collections;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import org.sassim.phy.Primitive;
import org.sassim.phy.TestPattern;
import org.sassim.phy.coding.Scrambler;
import org.sassim.phy.wire.Dwords;

/** The dwords of the phy test patterns (table 231, annex A). */
public final class TestDwords {
  private static final int LOW_DENSITY = 0x7E7E7E7E;
  private static final int LOW_DENSITY_DWORDS = 41;
  private static final int HIGH_DENSITY_DWORDS = 12;
  private static final int HEADER_DWORDS = 6;

  /** A DATA frame's type, and then zeros (table A.5). */
  private static final int FIRST_HEADER_DWORD = 0x01000000;

  private TestDwords() {}

  public static DwordPattern of(TestPattern pattern) {
    return switch (pattern.kind()) {
      case JTPAT -> new RepeatedDwords("JTPAT", jtpat(), ImmutableIntArray.of());
      case CJTPAT -> cjtpat();
      case TRAIN -> new TrainingPattern(Primitive.TRAIN, 0);
      case TRAIN_DONE -> new TrainingPattern(Primitive.TRAIN_DONE, 0);
      case IDLE -> LinkDwords.SAS;
      case TWO_DWORDS -> twoDwords(pattern);
    };
  }

  private static ImmutableIntArray jtpat() {
    ImmutableIntArray.Builder dwords = ImmutableIntArray.builder();
    addHalf(dwords, 0x7E7E7E74, 0x7EABB5B5, 0xB5B5B5B5, 0xB55E4A7E);
    addHalf(dwords, 0x7E7E7E6B, 0x7E544A4A, 0x4A4A4A4A, 0x4ABEB57E);
    return dwords.build();
  }

  /** JTPAT for one running disparity: few transitions, a phase shift, many, and a shift back. */
  private static void addHalf(
      ImmutableIntArray.Builder dwords,
      int leavingLow,
      int enteringHigh,
      int high,
      int leavingHigh) {
    dwords.addAll(Collections.nCopies(LOW_DENSITY_DWORDS, LOW_DENSITY));
    dwords.add(leavingLow).add(enteringHigh);
    dwords.addAll(Collections.nCopies(HIGH_DENSITY_DWORDS, high));
    dwords.add(leavingHigh);
  }

  /** The frame, and one ALIGN for clock tolerance. */
  private static DwordPattern cjtpat() {
    ImmutableIntArray payload = jtpat();
    int crcIndex = HEADER_DWORDS + payload.length();
    byte[] frame = new byte[(crcIndex + 1) * Integer.BYTES];
    Dwords.set(frame, 0, FIRST_HEADER_DWORD);
    for (int index = HEADER_DWORDS; index < crcIndex; index++) {
      // Scrambled beforehand, so that the transmitter's scrambler restores the pattern.
      Dwords.set(frame, index, Scrambler.scramble(payload.get(index - HEADER_DWORDS), index));
    }
    CRC32 crc = new CRC32();
    crc.update(frame, 0, crcIndex * Integer.BYTES);
    Dwords.set(frame, crcIndex, Integer.reverseBytes((int) crc.getValue()));

    ImmutableIntArray.Builder dwords = ImmutableIntArray.builder().add(Primitive.SOF.code());
    for (int index = 0; index <= crcIndex; index++) {
      dwords.add(Scrambler.scramble(Dwords.get(frame, index), index));
    }
    dwords.add(Primitive.EOF.code()).add(Primitive.ALIGN_0.code());
    return new RepeatedDwords(
        "CJTPAT", dwords.build(), ImmutableIntArray.of(0, crcIndex + 2, crcIndex + 3));
  }

  private static DwordPattern twoDwords(TestPattern pattern) {
    IntStream controls =
        IntStream.of(0, 1).filter(index -> (pattern.dwordsControl() & (0x80 >> (4 * index))) != 0);
    return new RepeatedDwords(
        pattern.toString(),
        ImmutableIntArray.of((int) (pattern.dwords() >>> 32), (int) pattern.dwords()),
        ImmutableIntArray.copyOf(controls));
  }
}
