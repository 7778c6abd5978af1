package org.sassim.expander.firmware;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.HexFormat;
import org.sassim.link.SasAddress;

/** An SMP frame without its CRC, written and checked by the byte numbers of clause 10. */
final class Frame {
  final byte[] bytes;

  Frame(byte[] bytes) {
    this.bytes = bytes;
  }

  /** A request of zeros with this REQUEST LENGTH, which allows the longest response. */
  static Frame request(int function, int dwords) {
    return new Frame(new byte[4 + 4 * dwords])
        .with(0, 0x40)
        .with(1, function)
        .with(2, 0xFF)
        .with(3, dwords);
  }

  Frame with(int index, int value) {
    bytes[index] = (byte) value;
    return this;
  }

  Frame with(int from, String hex) {
    byte[] field = parse(hex);
    System.arraycopy(field, 0, bytes, from, field.length);
    return this;
  }

  Frame with(int from, SasAddress address) {
    return with(from, address.toString());
  }

  int at(int index) {
    return bytes[index] & 0xFF;
  }

  int word(int index) {
    return at(index) << 8 | at(index + 1);
  }

  @CanIgnoreReturnValue
  Frame has(int from, String hex) {
    byte[] expected = parse(hex);
    assertThat(HexFormat.of().formatHex(bytes, from, from + expected.length))
        .as("from byte %s of the response to function %02Xh", from, at(1))
        .isEqualTo(HexFormat.of().formatHex(expected));
    return this;
  }

  @CanIgnoreReturnValue
  Frame has(int from, SasAddress address) {
    return has(from, address.toString());
  }

  @CanIgnoreReturnValue
  Frame hasText(int from, String text) {
    return has(from, HexFormat.of().formatHex(text.getBytes(UTF_8)));
  }

  private static byte[] parse(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }
}
