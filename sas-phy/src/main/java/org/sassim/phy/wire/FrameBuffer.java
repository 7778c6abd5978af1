package org.sassim.phy.wire;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;

/**
 * A frame on the wire: its delimiters and its data dwords, CRC included and unscrambled.
 *
 * <p>Runs on several links refer to one buffer at once, so nobody changes what it holds; a fault
 * works on a copy. The last holder to release it returns it to its pool.
 */
public final class FrameBuffer {
  /** The longest SSP frame (7.16.8.7). A buffer grows for anything longer. */
  private static final int USUAL_BYTES = 263 * Integer.BYTES;

  private final Pool pool;
  private byte[] bytes = new byte[0];
  private int dataDwords;
  private Primitive opening = Primitive.SOF;
  private Primitive closing = Primitive.EOF;
  private int holders;

  /** What the first tap that the whole frame passed made of it. */
  @Nullable CapturedFrame captured;

  private FrameBuffer(Pool pool) {
    this.pool = pool;
  }

  /** The data dwords from index 0; the array may be longer. */
  public byte[] bytes() {
    return bytes;
  }

  public int dataDwords() {
    return dataDwords;
  }

  /** The frame's length on the wire: the data dwords and both delimiters. */
  public int wireDwords() {
    return dataDwords + 2;
  }

  public Primitive opening() {
    return opening;
  }

  public Primitive closing() {
    return closing;
  }

  public void retain() {
    holders++;
  }

  public void release() {
    checkState(holders > 0, "a frame buffer was released twice");
    if (--holders == 0) {
      pool.put(this);
    }
  }

  /** The buffers of one transmitter. */
  public static final class Pool {
    private static final FrameBuffer[] NO_BUFFERS = {};

    private FrameBuffer[] free = NO_BUFFERS;
    private int freeCount;

    /** A buffer with stale bytes, which the caller holds and fills. */
    public FrameBuffer take(Primitive opening, int dataDwords, Primitive closing) {
      FrameBuffer buffer = freeCount == 0 ? new FrameBuffer(this) : free[--freeCount];
      int length = dataDwords * Integer.BYTES;
      if (buffer.bytes.length < length) {
        // Most phys of a large domain only ever send address frames, so start small.
        buffer.bytes = new byte[Math.max(length, Math.min(2 * buffer.bytes.length, USUAL_BYTES))];
      }
      if (buffer.opening != opening || buffer.closing != closing) {
        buffer.opening = opening;
        buffer.closing = closing;
      }
      buffer.dataDwords = dataDwords;
      buffer.captured = null;
      buffer.holders = 1;
      return buffer;
    }

    private void put(FrameBuffer buffer) {
      if (freeCount == free.length) {
        free = Arrays.copyOf(free, 2 * freeCount + 1);
      }
      // Mostly it lay there before, and writing a reference costs the collector work.
      if (free[freeCount] != buffer) {
        free[freeCount] = buffer;
      }
      freeCount++;
    }
  }
}
