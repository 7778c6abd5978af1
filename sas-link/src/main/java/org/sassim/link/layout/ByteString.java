package org.sassim.link.layout;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.HexFormat;

/** Bytes that the layout does not interpret, such as a CDB or a password. */
public record ByteString(String name, int firstBit, int width) implements Element {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  /** The length in bytes. */
  public int length() {
    return width / 8;
  }

  /** A copy of the field; bytes beyond the end of the array read as zero. */
  public byte[] get(byte[] bytes) {
    return get(bytes, 0);
  }

  public byte[] get(byte[] bytes, int base) {
    int from = Math.min(base + firstByte(), bytes.length);
    return Arrays.copyOfRange(bytes, from, from + length());
  }

  /** Writes the value, left-aligned and padded with zeros. */
  public void set(byte[] bytes, byte[] value) {
    set(bytes, 0, value);
  }

  public void set(byte[] bytes, int base, byte[] value) {
    checkArgument(
        value.length <= length(),
        "%s must be at most %s bytes, but is %s",
        name,
        length(),
        value.length);
    int from = base + firstByte();
    System.arraycopy(value, 0, bytes, from, value.length);
    Arrays.fill(bytes, from + value.length, from + length(), (byte) 0);
  }

  @Override
  public String format(byte[] bytes, int base) {
    return HEX.formatHex(get(bytes, base));
  }
}
