package org.sassim.transport.ssp.initiator;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.transport.ssp.SspHeader;

/** A command's data-in buffer, which takes read DATA frames only in order (table 181). */
final class DataIn {
  private final int length;

  /** Made for the first frame, so that a queued or refused command costs nothing. */
  private byte[] buffer = new byte[0];

  private final boolean retriesEnabled;
  private int offset;
  private boolean awaitsRetransmission;

  DataIn(int length, boolean retriesEnabled) {
    this.length = length;
    this.retriesEnabled = retriesEnabled;
  }

  boolean isExpected() {
    return length > 0;
  }

  /** The part of the buffer that is good. */
  byte[] received() {
    return offset == buffer.length ? buffer : Arrays.copyOf(buffer, offset);
  }

  /** Whether data is missing that the target has yet to send again. */
  boolean hasGap() {
    return awaitsRetransmission;
  }

  /** Stores or discards a frame's data, and returns what is wrong with it, if anything. */
  @Nullable Failure accept(byte[] frame, int size) {
    long at = SspHeader.DATA_OFFSET.getLong(frame);
    boolean rewinds = retriesEnabled && SspHeader.CHANGING_DATA_POINTER.get(frame);
    // A retransmission may go back, but going forward would leave a hole in the buffer.
    boolean inOrder = rewinds ? at <= offset : at == offset;
    if (at > length || (!inOrder && (rewinds || !retriesEnabled))) {
      return DeliveryResults.DATA_OFFSET_ERROR;
    }
    if (at + size > length) {
      return DeliveryResults.DATA_TOO_MUCH_READ_DATA;
    }
    if (size == 0) {
      return DeliveryResults.DATA_INFORMATION_UNIT_TOO_SHORT;
    }
    awaitsRetransmission = !rewinds && (awaitsRetransmission || !inOrder);
    if (!awaitsRetransmission) {
      if (buffer.length == 0) {
        buffer = new byte[length];
      }
      System.arraycopy(frame, SspHeader.LENGTH, buffer, (int) at, size);
      offset = (int) at + size;
    }
    return null;
  }
}
