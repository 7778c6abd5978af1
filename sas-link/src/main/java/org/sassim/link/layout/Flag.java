package org.sassim.link.layout;

/** A field of one bit. {@code base} is the offset of the structure in the array. */
public record Flag(String name, int firstBit) implements Element {
  @Override
  public int width() {
    return 1;
  }

  public boolean get(byte[] bytes) {
    return get(bytes, 0);
  }

  public boolean get(byte[] bytes, int base) {
    return (bytes[base + firstByte()] & mask()) != 0;
  }

  /** Like {@link #get(byte[])}, but false when the array ends before this bit. */
  public boolean getOrZero(byte[] bytes) {
    return end() <= bytes.length && get(bytes);
  }

  public void set(byte[] bytes, boolean value) {
    set(bytes, 0, value);
  }

  public void set(byte[] bytes, int base, boolean value) {
    int at = base + firstByte();
    bytes[at] = (byte) (value ? bytes[at] | mask() : bytes[at] & ~mask());
  }

  @Override
  public String format(byte[] bytes, int base) {
    return get(bytes, base) ? "1" : "0";
  }

  private int mask() {
    return 0x80 >> (firstBit & 7);
  }
}
