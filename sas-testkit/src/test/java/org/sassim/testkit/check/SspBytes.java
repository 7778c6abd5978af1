package org.sassim.testkit.check;

import java.nio.ByteBuffer;

/** SSP frames by tables 163 to 173, without hashed addresses. */
final class SspBytes {
  private SspBytes() {}

  static ByteBuffer frame(int type, int tag, int unitBytes) {
    return ByteBuffer.allocate(24 + (unitBytes + 3) / 4 * 4)
        .put(0, (byte) type)
        .put(11, (byte) (-unitBytes & 3))
        .putShort(16, (short) tag)
        .putShort(18, (short) 0xFFFF);
  }

  static byte[] command(int tag) {
    return frame(0x06, tag, 28).array();
  }

  static byte[] commandWithFirstBurst(int tag) {
    return Rig.with(command(tag), 33, 0x80);
  }

  static byte[] task(int tag, int function, int tagToManage) {
    return frame(0x16, tag, 28).put(34, (byte) function).putShort(36, (short) tagToManage).array();
  }

  static byte[] xferRdy(int tag, int transferTag, int offset, int length) {
    return frame(0x05, tag, 12)
        .putShort(18, (short) transferTag)
        .putInt(24, offset)
        .putInt(28, length)
        .array();
  }

  static byte[] data(int tag, int offset, int length) {
    return writeData(tag, 0xFFFF, offset, length);
  }

  static byte[] writeData(int tag, int transferTag, int offset, int length) {
    return frame(0x01, tag, length).putShort(18, (short) transferTag).putInt(20, offset).array();
  }

  static byte[] good(int tag) {
    return frame(0x07, tag, 24).array();
  }

  /** CHECK CONDITION with 18 bytes of sense data in the fixed format. */
  static byte[] sense(int tag, int additionalCode) {
    return frame(0x07, tag, 42)
        .put(34, (byte) 2)
        .put(35, (byte) 2)
        .putInt(40, 18)
        .put(48, (byte) 0x70)
        .put(60, (byte) additionalCode)
        .array();
  }

  static byte[] responseCode(int tag, int code) {
    return frame(0x07, tag, 28).put(34, (byte) 1).putInt(44, 4).putInt(48, code).array();
  }

  static byte[] withRetryDataFrames(byte[] xferRdy) {
    return Rig.with(xferRdy, 10, xferRdy[10] | 4);
  }

  static byte[] retransmitted(byte[] frame) {
    return Rig.with(frame, 10, frame[10] | 2);
  }

  static byte[] changingPointer(byte[] data) {
    return Rig.with(data, 10, 1);
  }
}
