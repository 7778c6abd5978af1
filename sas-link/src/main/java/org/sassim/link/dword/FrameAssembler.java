package org.sassim.link.dword;

import org.sassim.link.frame.Crc;
import org.sassim.phy.Primitive;
import org.sassim.phy.wire.FrameBuffer;

/** Collects the data dwords between an opening and a closing delimiter. */
final class FrameAssembler {
  private final int capacity;
  private final Crc crc;
  private byte[] bytes = new byte[0];
  private boolean open;
  private boolean damaged;
  private int dwords;

  /** Dwords beyond the capacity are counted but not kept. */
  FrameAssembler(int capacity, Crc crc) {
    this.capacity = capacity;
    this.crc = crc;
  }

  boolean isOpen() {
    return open;
  }

  /** Begins a frame, and discards an unfinished one. */
  void open() {
    if (bytes.length == 0) {
      bytes = new byte[capacity * Integer.BYTES];
    }
    open = true;
    damaged = false;
    dwords = 0;
  }

  void close() {
    open = false;
  }

  void add(byte[] source, int firstDword, int count) {
    if (!open) {
      return; // Outside a frame, data dwords are idle dwords.
    }
    if (dwords + count <= capacity) {
      System.arraycopy(
          source, firstDword * Integer.BYTES, bytes, dwords * Integer.BYTES, count * Integer.BYTES);
    }
    dwords = Math.min(dwords + count, capacity + 1);
  }

  /**
   * Whether a whole frame's array can stand in for this one's: nothing has come since the SOF, it
   * ends in EOF, and the layers above find as many bytes there as they may look at.
   */
  boolean mayLeaveIn(FrameBuffer source) {
    return open
        && dwords == 0
        && !damaged
        && source.closing() == Primitive.EOF
        && source.dataDwords() <= capacity
        && source.bytes().length >= bytes.length;
  }

  /** Notes an invalid dword or an ERROR. */
  void damage() {
    damaged = true;
  }

  /** Whether the frame fitted, held only valid dwords and has a good CRC. */
  boolean isIntact() {
    return !damaged && dwords <= capacity && crc.isGood(bytes, dwords);
  }

  byte[] bytes() {
    return bytes;
  }

  int dwords() {
    return dwords;
  }
}
