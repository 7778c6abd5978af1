package org.sassim.testkit.support;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import java.time.Duration;

/** Values as Java source. */
public final class JavaText {
  private static final int COMMENT_WIDTH = 110;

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

  /**
   * Lines of comment. A backslash could begin a Unicode escape, which ends a comment if it stands
   * for a line break, so it becomes a slash. Whatever else is not printable ASCII becomes "?".
   */
  public static String comment(String text) {
    String safe = CharMatcher.inRange(' ', '~').negate().replaceFrom(text.replace('\\', '/'), '?');
    StringBuilder lines = new StringBuilder();
    StringBuilder line = new StringBuilder("//");
    for (String word : Splitter.on(' ').omitEmptyStrings().split(safe)) {
      if (line.length() + word.length() >= COMMENT_WIDTH && line.length() > "//  ".length()) {
        lines.append(line).append('\n');
        line = new StringBuilder("//  ");
      }
      line.append(' ').append(word);
    }
    return lines.append(line).append('\n').toString();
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
