package org.sassim.smp;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A zone manager password of 32 bytes (table 26). Immutable. */
public final class ZonePassword {
  private static final int LENGTH = 32;

  /** The well-known password with which every expander starts. */
  public static final ZonePassword ZERO = of(new byte[0]);

  /** All ones, which turns the password off: not even this value matches it. */
  public static final ZonePassword DISABLED = of(HexFormat.of().parseHex("ff".repeat(LENGTH)));

  private final byte[] bytes;

  private ZonePassword(byte[] bytes) {
    this.bytes = bytes;
  }

  /** Up to 32 bytes, followed by zeros. */
  public static ZonePassword of(byte[] bytes) {
    checkArgument(
        bytes.length <= LENGTH,
        "a zone manager password has at most %s bytes, not %s",
        LENGTH,
        bytes.length);
    return new ZonePassword(Arrays.copyOf(bytes, LENGTH));
  }

  /** A text in UTF-8, followed by zeros, as smp_utils sends it. */
  public static ZonePassword of(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8));
  }

  /** A copy of the 32 bytes. */
  public byte[] bytes() {
    return bytes.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ZonePassword password && Arrays.equals(bytes, password.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** The name of a well-known password, or else the bytes in hexadecimal. */
  @Override
  public String toString() {
    if (equals(ZERO)) {
      return "ZERO";
    }
    return equals(DISABLED) ? "DISABLED" : HexFormat.of().formatHex(bytes);
  }
}
