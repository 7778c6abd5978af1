package org.sassim.testkit.support;

import java.time.Duration;

/** Values as Java source. */
public final class JavaText {
  private JavaText() {}

  public static String of(String text) {
    StringBuilder literal = new StringBuilder("\"");
    text.chars().forEach(c -> literal.append(escaped((char) c)));
    return literal.append('"').toString();
  }

  public static String of(Duration time) {
    long nanos = time.toNanos();
    return nanos % 1_000_000 == 0
        ? "Duration.ofMillis(" + literal(nanos / 1_000_000) + ")"
        : "Duration.ofNanos(" + literal(nanos) + ")";
  }

  public static String literal(long number) {
    return number == (int) number ? Long.toString(number) : number + "L";
  }

  private static String escaped(char c) {
    if (c == '"' || c == '\\') {
      return "\\" + c;
    }
    // A Unicode escape of a line break would end the line before the string is read.
    return c < ' '
        ? String.format("\\%03o", (int) c)
        : c > '~' ? String.format("\\u%04x", (int) c) : String.valueOf(c);
  }
}
