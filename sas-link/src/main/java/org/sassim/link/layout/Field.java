package org.sassim.link.layout;

import java.util.function.LongFunction;

/**
 * An unsigned big-endian number within at most eight bytes. {@code base} is the offset of the
 * structure in the array.
 */
public record Field(String name, int firstBit, int width, LongFunction<String> formatter)
    implements Element {

  /** The largest value that fits; all ones for a field of 64 bits. */
  public long max() {
    return -1L >>> (Long.SIZE - width);
  }

  /** The low 32 bits of the value. Use {@link #getLong} for fields of four bytes and more. */
  public int get(byte[] bytes) {
    return (int) getLong(bytes, 0);
  }

  public int get(byte[] bytes, int base) {
    return (int) getLong(bytes, base);
  }

  public long getLong(byte[] bytes) {
    return getLong(bytes, 0);
  }

  public long getLong(byte[] bytes, int base) {
    long window = 0;
    for (int i = firstBit >> 3, last = lastByte(); i <= last; i++) {
      window = (window << 8) | (bytes[base + i] & 0xFF);
    }
    return (window >>> shift()) & max();
  }

  /** Like {@link #get(byte[])}, but zero when the array does not hold the whole field. */
  public int getOrZero(byte[] bytes) {
    return (int) getLongOrZero(bytes);
  }

  /** Like {@link #getLong(byte[])}, but zero when the array does not hold the whole field. */
  public long getLongOrZero(byte[] bytes) {
    return end() <= bytes.length ? getLong(bytes) : 0;
  }

  public void set(byte[] bytes, long value) {
    set(bytes, 0, value);
  }

  /**
   * Writes the value and leaves every other bit alone.
   *
   * @throws IllegalArgumentException if the value does not fit
   */
  public void set(byte[] bytes, int base, long value) {
    if ((value & ~max()) != 0) {
      throw doesNotFit(value);
    }
    long mask = max() << shift();
    long window = value << shift();
    for (int i = lastByte(), first = firstBit >> 3; i >= first; i--) {
      bytes[base + i] = (byte) ((bytes[base + i] & ~mask) | window);
      mask >>>= 8;
      window >>>= 8;
    }
  }

  @Override
  public String format(byte[] bytes, int base) {
    return formatter.apply(getLong(bytes, base));
  }

  private int lastByte() {
    return (firstBit + width - 1) >> 3;
  }

  private int shift() {
    return -(firstBit + width) & 7;
  }

  private IllegalArgumentException doesNotFit(long value) {
    return new IllegalArgumentException(name + " must be from 0 to " + max() + ", but is " + value);
  }
}
