package org.sassim.link.layout;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.CharMatcher;

/** Printable ASCII, left-aligned and padded with spaces. */
public record Text(String name, int firstBit, int width) implements Element {
  private static final CharMatcher PRINTABLE = CharMatcher.inRange(' ', '~');
  private static final CharMatcher PADDING = CharMatcher.anyOf(" \0");

  /** The length in bytes. */
  public int length() {
    return width / 8;
  }

  /** The text without its padding. */
  public String get(byte[] bytes) {
    return get(bytes, 0);
  }

  public String get(byte[] bytes, int base) {
    return PADDING.trimTrailingFrom(new String(bytes, base + firstByte(), length(), ISO_8859_1));
  }

  /** Like {@link #get(byte[])}, but empty when the array does not hold the whole field. */
  public String getOrEmpty(byte[] bytes) {
    return end() <= bytes.length ? get(bytes) : "";
  }

  public void set(byte[] bytes, String value) {
    set(bytes, 0, value);
  }

  public void set(byte[] bytes, int base, String value) {
    checkArgument(
        value.length() <= length() && PRINTABLE.matchesAllOf(value),
        "%s must be at most %s printable ASCII characters, but is \"%s\"",
        name,
        length(),
        value);
    for (int i = 0; i < length(); i++) {
      bytes[base + firstByte() + i] = (byte) (i < value.length() ? value.charAt(i) : ' ');
    }
  }

  @Override
  public String format(byte[] bytes, int base) {
    return '"' + PRINTABLE.negate().replaceFrom(get(bytes, base), '.') + '"';
  }
}
