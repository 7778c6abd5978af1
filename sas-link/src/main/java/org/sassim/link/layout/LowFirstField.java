package org.sassim.link.layout;

import java.util.function.LongFunction;

/**
 * An unsigned number of whole bytes that begins with its lowest, as those of SATA and ATA do.
 * {@code base} is the offset of the structure in the array.
 */
public record LowFirstField(String name, int firstBit, int width, LongFunction<String> formatter)
    implements Element {
  public long get(byte[] bytes) {
    return get(bytes, 0);
  }

  public long get(byte[] bytes, int base) {
    long value = 0;
    for (int i = end() - 1; i >= firstByte(); i--) {
      value = value << Byte.SIZE | Byte.toUnsignedLong(bytes[base + i]);
    }
    return value;
  }

  /** Writes as many of the value's low bytes as the field has. */
  public void set(byte[] bytes, long value) {
    for (int i = firstByte(); i < end(); i++, value >>>= Byte.SIZE) {
      bytes[i] = (byte) value;
    }
  }

  @Override
  public String format(byte[] bytes, int base) {
    return formatter.apply(get(bytes, base));
  }
}
