package org.sassim.phy.coding;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The worked examples of table F.1. */
class ScramblerTest {
  @Test
  void scramblesACommandFrame() {
    assertThat(
            scrambled(
                0x06D0B992,
                0x00B5DF59,
                0,
                0,
                0x1234FFFF,
                0,
                0,
                0,
                0,
                0x08000012,
                0x01000000,
                0,
                0,
                0x3F4F1C26))
        .containsExactly(
            0xC402CF1F,
            0x1F936C31,
            0xA508436C,
            0x3452D354,
            0x98616AFD,
            0xBB1ABE1B,
            0xFA56B73D,
            0x53F60B1B,
            0xF0809C41,
            0x7C7FC358,
            0xBF865291,
            0x7A6FA7B6,
            0x3163E6D6,
            0xCF79E22A);
  }

  @Test
  void scramblesAFrameOfZeros() {
    assertThat(scrambled(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xB00F2BCC))
        .containsExactly(
            0xC2D2768D,
            0x1F26B368,
            0xA508436C,
            0x3452D354,
            0x8A559502,
            0xBB1ABE1B,
            0xFA56B73D,
            0x53F60B1B,
            0xF0809C41,
            0x747FC34A,
            0xBE865291,
            0x7A6FA7B6,
            0x3163E6D6,
            0x4039D5C0);
  }

  @Test
  void reachesTheCrcOfCjtpatWithoutPassingTheDwordsBefore() {
    assertThat(Scrambler.scramble(0, 118)).isEqualTo(0x3D2D7984);
  }

  private static int[] scrambled(int... frame) {
    return IntStream.range(0, frame.length).map(i -> Scrambler.scramble(frame[i], i)).toArray();
  }

  /** Table F.1 begins with C2D2768Dh, and a FIS sends its type, the lowest byte, first. */
  @Test
  void aSataFrameMeetsThePatternFromItsLowestByte() {
    assertThat(Scrambler.scrambleSata(0x27803000, 0)).isEqualTo(0xAAF6E2C2);
  }

  /** The example frame of Serial ATA's annex A, with its CRC. Its dwords are little-endian. */
  @Test
  void theExampleFrameOfSerialAtaIsScrambledAsPublished() {
    int[] frame = {0x00308027, 0xE1234567, 0, 2, 0, 0x319FFF6F};

    assertThat(
            IntStream.range(0, frame.length)
                .map(
                    i ->
                        Integer.reverseBytes(
                            Scrambler.scrambleSata(Integer.reverseBytes(frame[i]), i))))
        .containsExactly(0xC2E2F6AA, 0xFE05F60F, 0xA508436C, 0x3452D356, 0x8A559502, 0x8A854174);
  }
}
