package org.sassim.link.frame;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sassim.phy.wire.Dwords;

class CrcTest {
  private final Crc crc = new Crc();

  /** Table D.1 without its surplus zero dwords, and the second frame of table F.1. */
  @ParameterizedTest
  @CsvSource({
    "000102030405060708090A0B0C0D0E0F101112131415161718191A1B1C1D1E1F, 8A7E2691",
    "0000000000000000000000000000000000000000000000000000000000000001, 3B650D6E",
    "0000000100000000000000000000000000000000000000000000000000000000, 898C0D7A",
    "06D0B99200B5DF5900000000000000001234FFFF00000000000000000000000000000000"
        + "08000012010000000000000000000000, 3F4F1C26",
    "000000000000000000000000000000000000000000000000000000000000000000000000"
        + "00000000000000000000000000000000, B00F2BCC"
  })
  void matchesTheWorkedExamples(String frame, String expected) {
    byte[] bytes = HexFormat.of().parseHex(frame);

    assertThat(crc.of(bytes, bytes.length / 4)).isEqualTo(HexFormat.fromHexDigits(expected));
  }

  @Property(tries = 200)
  void noticesAnyFlippedBit(@ForAll @Size(32) byte[] frame, @ForAll @IntRange(max = 255) int bit) {
    Dwords.set(frame, 7, crc.of(frame, 7));
    assertThat(crc.isGood(frame, 8)).isTrue();

    frame[bit / 8] ^= (byte) (1 << bit % 8);

    assertThat(crc.isGood(frame, 8)).isFalse();
  }
}
