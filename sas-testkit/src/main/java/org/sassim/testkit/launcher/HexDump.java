package org.sassim.testkit.launcher;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.HexFormat;

/** Bytes as {@code hexdump -C} lays them out: a star stands for lines that repeat the one above. */
final class HexDump {
  private static final int WIDTH = 16;

  private HexDump() {}

  static String of(byte[] bytes) {
    StringBuilder dump = new StringBuilder();
    boolean repeating = false;
    for (int at = 0; at < bytes.length; at += WIDTH) {
      int end = Math.min(at + WIDTH, bytes.length);
      boolean repeats =
          at > 0 && end < bytes.length && Arrays.equals(bytes, at - WIDTH, at, bytes, at, end);
      if (!repeats) {
        dump.append(
            "%06x  %-48s ".formatted(at, HexFormat.ofDelimiter(" ").formatHex(bytes, at, end)));
        dump.append(new String(bytes, at, end - at, ISO_8859_1).replaceAll("[^ -~]", "."))
            .append('\n');
      } else if (!repeating) {
        dump.append("*\n");
      }
      repeating = repeats;
    }
    return dump.toString();
  }
}
