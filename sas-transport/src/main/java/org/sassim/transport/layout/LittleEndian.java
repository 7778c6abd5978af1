package org.sassim.transport.layout;

/** SATA's numbers, which unlike those of SAS begin with their lowest byte. */
public final class LittleEndian {
  private LittleEndian() {}

  public static long get(byte[] bytes, int first, int length) {
    long value = 0;
    for (int index = length - 1; index >= 0; index--) {
      value = value << Byte.SIZE | Byte.toUnsignedLong(bytes[first + index]);
    }
    return value;
  }

  public static void set(byte[] bytes, int first, int length, long value) {
    for (int index = 0; index < length; index++) {
      bytes[first + index] = (byte) (value >>> (Byte.SIZE * index));
    }
  }
}
