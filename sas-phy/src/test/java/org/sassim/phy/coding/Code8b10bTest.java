package org.sassim.phy.coding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.common.io.Resources;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class Code8b10bTest {
  private static final int ALIGN_0 = 0xBC4A4A7B;

  private final Encoder encoder = new Encoder();
  private final Decoder decoder = new Decoder();

  @Test
  void all268CharactersEncodeAndDecodeInBothDisparities() throws IOException {
    List<String> rows =
        Resources.readLines(Resources.getResource(getClass(), "characters.csv"), UTF_8).stream()
            .filter(row -> !row.startsWith("#"))
            .toList();

    assertThat(rows).hasSize(268).doesNotHaveDuplicates();
    for (String row : rows) {
      String[] fields = row.split(",", -1);
      int symbol = symbol(fields[0]);
      for (boolean positive : List.of(false, true)) {
        int character = Integer.parseInt(fields[positive ? 2 : 1], 2);
        assertThat(Code8b10b.encode(symbol, positive)).as(row).isEqualTo(character);
        assertThat(Code8b10b.decode(character, positive)).as(row).isEqualTo(symbol);
      }
    }
  }

  @Test
  void nothingElseDecodes() {
    for (boolean positive : List.of(false, true)) {
      assertThat(IntStream.range(0, 1024).map(bits -> Code8b10b.decode(bits, positive)))
          .filteredOn(symbol -> symbol != Code8b10b.INVALID)
          .hasSize(268);
    }
  }

  @Test
  void anUndefinedControlByteIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> Code8b10b.encode(symbol("K27.1"), false));
  }

  /** Table 86. */
  @Test
  void anErrorMayShowTwoCharactersLater() {
    long sent = encoder.data(0x354AB74A);
    assertThat(sent >>> 10).isEqualTo(0b1010101001_0101010101_1110101010L);

    assertThat(decoder.decode(sent ^ (1L << 31))).isEqualTo(DwordKind.INVALID);

    assertThat(decoder.dword() >>> 16).as("D21.0 and D10.2 pass").isEqualTo(0x154A);
    assertThat(decoder.hadDisparityError()).isTrue();
    assertThat(decoder.isPositive()).isTrue();
  }

  @Test
  void onlyK28dot3AndK28dot5InFirstPlaceMakeAPrimitive() {
    assertThat(decoder.decode(encoder.primitive(ALIGN_0))).isEqualTo(DwordKind.PRIMITIVE);
    assertThat(decoder.decode(encoder.primitive(0x7C95B5B5))).isEqualTo(DwordKind.PRIMITIVE);
    assertThat(decoder.decode(encoder.data(ALIGN_0))).isEqualTo(DwordKind.DATA);
    assertThat(decoder.decode(encoder.primitive(0xDC82819D))).isEqualTo(DwordKind.INVALID);
    assertThat(decoder.decode(encoder.encode(0x4ABC4A4A, 0b0100))).isEqualTo(DwordKind.INVALID);
    assertThat(decoder.hadDisparityError()).isFalse();
  }

  @Property(tries = 200)
  void dataDwordsSurviveTheRoundTrip(@ForAll List<Integer> dwords, @ForAll boolean positive) {
    encoder.setPositive(positive);
    decoder.setPositive(positive);
    for (int dword : dwords) {
      assertThat(decoder.decode(encoder.data(dword))).isEqualTo(DwordKind.DATA);
      assertThat(decoder.dword()).isEqualTo(dword);
    }
  }

  @Property(tries = 500)
  void oneFlippedBitShowsByTheNextPrimitive(
      @ForAll int dword, @ForAll boolean positive, @ForAll @IntRange(max = 39) int bit) {
    encoder.setPositive(positive);
    decoder.setPositive(positive);

    DwordKind damaged = decoder.decode(encoder.data(dword) ^ (1L << bit));
    DwordKind next = decoder.decode(encoder.primitive(ALIGN_0));

    assertThat(List.of(damaged, next)).contains(DwordKind.INVALID);
    assertThat(decoder.isPositive()).isEqualTo(encoder.isPositive());
  }

  private static int symbol(String name) {
    int value = Integer.parseInt(name.substring(1, 3)) | (Integer.parseInt(name.substring(4)) << 5);
    return name.startsWith("K") ? value | Code8b10b.CONTROL : value;
  }
}
