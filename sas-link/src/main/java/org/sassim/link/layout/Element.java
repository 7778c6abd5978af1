package org.sassim.link.layout;

/**
 * A named run of bits in a {@link Layout}. Elements are records so that the JIT folds the position
 * of one that is held in a static final.
 */
public sealed interface Element permits Flag, Field, LowFirstField, Text, ByteString {
  /** The name in the standard's table. */
  String name();

  /** The position in wire order: 0 is bit 7 of byte 0, and 8 is bit 7 of byte 1. */
  int firstBit();

  /** The length in bits. */
  int width();

  /** The value for people to read, in the structure that starts at {@code base}. */
  String format(byte[] bytes, int base);

  /** Sets each of its bits, as a mask of the fields that are read or changeable does. */
  default void setAllBits(byte[] mask) {
    for (int bit = firstBit(); bit < firstBit() + width(); bit++) {
      mask[bit / Byte.SIZE] |= (byte) (0x80 >> bit % Byte.SIZE);
    }
  }

  /** The byte in which this element begins. */
  default int firstByte() {
    return firstBit() >> 3;
  }

  /** The number of bytes that a structure needs to hold this element. */
  default int end() {
    return (firstBit() + width() + 7) >> 3;
  }
}
