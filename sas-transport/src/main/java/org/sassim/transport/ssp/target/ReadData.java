package org.sassim.transport.ssp.target;

import static com.google.common.base.Preconditions.checkArgument;

import org.sassim.transport.ssp.FrameOutlet;
import org.sassim.transport.ssp.SspHeader;

/** How far a command's read data has gone, and from where it would be sent again (table 185). */
final class ReadData {
  private DataSource source = (offset, frame, frameOffset, length) -> {};
  private int start;
  private int end;

  /** Where the next frame to be prepared begins. */
  private int next;

  private int transmitted;
  private int balancePoint;
  private int inBurst;

  void begin(int length, DataSource source) {
    checkArgument(
        length == 0 || end % Integer.BYTES == 0, "read data cannot follow on from within a dword");
    this.source = source;
    start = end;
    next = start;
    end = Math.addExact(start, length);
  }

  boolean hasMore() {
    return next < end;
  }

  boolean isDelivered() {
    return balancePoint == end;
  }

  /** Fills in the next DATA frame; on a retry, that is the one at the balance point. */
  void fill(FrameOutlet outlet, boolean retry, int maximumBurst) {
    if (retry) {
      next = balancePoint;
      transmitted = balancePoint;
    }
    if (inBurst >= maximumBurst) {
      inBurst = 0;
    }
    int size =
        Math.min(Math.min(end - next, maximumBurst - inBurst), SspHeader.MAX_INFORMATION_UNIT);
    outlet.nextData(next, size, retry);
    source.copy(next - start, outlet.frame(), SspHeader.LENGTH, size);
    next += size;
    inBurst += size;
    outlet.setEndsBurst(inBurst == maximumBurst);
  }

  void frameTransmitted() {
    transmitted = next;
  }

  /** Every transmitted frame has had its ACK. */
  void balanced() {
    balancePoint = transmitted;
  }
}
