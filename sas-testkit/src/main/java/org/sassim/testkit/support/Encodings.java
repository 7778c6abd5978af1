package org.sassim.testkit.support;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;

/** Tells how an editor or a shell has saved a text. */
public final class Encodings {
  private Encodings() {}

  /** Without a byte-order mark, the zero bytes of ASCII characters give a wide encoding away. */
  public static Charset detect(byte[] bytes) {
    int head = bytes.length < 4 ? -1 : ByteBuffer.wrap(bytes).getInt();
    if (head >>> 16 == 0) {
      return Charset.forName("UTF-32BE");
    }
    if ((head & 0xFFFF) == 0) {
      return Charset.forName("UTF-32LE");
    }
    if (bytes.length < 2) {
      return UTF_8;
    }
    int first = Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort());
    if (first == 0xFEFF || bytes[0] == 0) {
      return UTF_16BE;
    }
    return first == 0xFFFE || bytes[1] == 0 ? UTF_16LE : UTF_8;
  }
}
