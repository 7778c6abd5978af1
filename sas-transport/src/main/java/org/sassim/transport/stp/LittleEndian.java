package org.sassim.transport.stp;

/** SATA's numbers, which unlike those of SAS begin with their lowest byte. */
final class LittleEndian {
  private LittleEndian() {}

  static long get(byte[] bytes, int first, int length) {
    long value = 0;
    for (int index = length - 1; index >= 0; index--) {
      value = value << Byte.SIZE | Byte.toUnsignedLong(bytes[first + index]);
    }
    return value;
  }

  static void set(byte[] bytes, int first, int length, long value) {
    for (int index = 0; index < length; index++) {
      bytes[first + index] = (byte) (value >>> (Byte.SIZE * index));
    }
  }
}
