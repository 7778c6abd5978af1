package org.sassim.link;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The identifier of a SAS port or an expander (4.2). Ordered as an unsigned number. */
public final class SasAddress implements Comparable<SasAddress> {
  /** The invalid address, which fields hold when they name nobody. */
  public static final SasAddress NONE = new SasAddress(0);

  /** The generator of the BCH (63, 39, 9) code of 4.2.3. */
  private static final int HASH_GENERATOR = 0x1DB2777;

  private static final int HASH_BITS = 24;

  private final long value;

  private SasAddress(long value) {
    this.value = value;
  }

  /** The address with these 64 bits, legal or not. */
  public static SasAddress of(long value) {
    return new SasAddress(value);
  }

  /** The 64 bits. */
  public long toLong() {
    return value;
  }

  /** The 24-bit form that SSP frames carry (4.2.3). It is computed on each call. */
  public int hashed() {
    int remainder = 0;
    for (int bit = Long.SIZE - 1; bit >= 0; bit--) {
      remainder = remainder << 1 ^ (int) (value >>> bit & 1) << HASH_BITS;
      remainder ^= (remainder >>> HASH_BITS) * HASH_GENERATOR;
    }
    return remainder;
  }

  @Override
  public int compareTo(SasAddress other) {
    return Long.compareUnsigned(value, other.value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SasAddress address && value == address.value;
  }

  @Override
  public int hashCode() {
    // Addresses come in blocks, and would otherwise crowd a few buckets.
    return Long.hashCode(value * 0x9E3779B97F4A7C15L);
  }

  /** Sixteen hexadecimal digits. */
  @Override
  public String toString() {
    return HexFormat.of().toHexDigits(value);
  }
}
