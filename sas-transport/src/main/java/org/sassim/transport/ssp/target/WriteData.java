package org.sassim.transport.ssp.target;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Bytes;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.XferRdyUnit;

/** A command's write data, which is taken only in order and only as asked for (table 189). */
final class WriteData {
  private static final byte[] NO_BYTES = new byte[0];

  private final int firstBurst;

  /** First burst data, which may arrive before the device server asks for it. */
  private byte[] unasked = NO_BYTES;

  // The device server's request.
  private byte[] buffer = NO_BYTES;
  private int start;

  private int burstStart;
  private int burstEnd;
  private int offset;
  private int transferTag = SspHeader.NO_TRANSFER_TAG;
  private boolean retriesEnabled;
  private boolean awaitsRetransmission;
  private DeliveryResult result = DeliveryResult.SUCCESSFUL;

  WriteData(int firstBurst) {
    this.firstBurst = firstBurst;
    this.burstEnd = firstBurst;
  }

  void begin(byte[] next) {
    checkArgument(
        next.length == 0 || end() % Integer.BYTES == 0,
        "write data cannot follow on from within a dword");
    start = end();
    buffer = next;
  }

  /** Whether the initiator owes first burst data, or has sent some for the present request. */
  boolean reachesIntoFirstBurst() {
    return start < firstBurst;
  }

  boolean isInFirstBurst() {
    return offset < firstBurst;
  }

  boolean isBurstComplete() {
    return offset == burstEnd;
  }

  boolean isComplete() {
    return offset >= end();
  }

  /** Whether the first burst has brought more than the device server has asked for so far. */
  boolean hasSurplus() {
    return end() > 0 && offset > end();
  }

  int transferTag() {
    return transferTag;
  }

  /** The first thing that went wrong with a frame, if any. */
  DeliveryResult result() {
    return result;
  }

  /** Hands the device server its part of the first burst. */
  void finish() {
    int length = Math.min(Math.min(offset, firstBurst), end()) - start;
    if (length > 0) {
      System.arraycopy(unasked, start, buffer, 0, length);
    }
  }

  /** Fills in the XFER_RDY frame for the next burst. */
  void askForBurst(byte[] frame, int maximumBurst, boolean retries) {
    burstStart = offset;
    burstEnd = offset + Math.min(end() - offset, maximumBurst);
    retriesEnabled = retries;
    awaitsRetransmission = false;
    SspHeader.RETRY_DATA_FRAMES.set(frame, retries);
    XferRdyUnit.REQUESTED_OFFSET.set(frame, SspHeader.LENGTH, burstStart);
    XferRdyUnit.WRITE_DATA_LENGTH.set(frame, SspHeader.LENGTH, burstEnd - burstStart);
  }

  void assignTransferTag(byte[] frame, int tag) {
    transferTag = tag;
    SspHeader.TRANSFER_TAG.set(frame, tag);
  }

  /** Stores or discards a frame's data. */
  void accept(byte[] frame, int size) {
    if (!result.isSuccessful()) {
      return;
    }
    long at = SspHeader.DATA_OFFSET.getLong(frame);
    boolean rewinds = retriesEnabled && SspHeader.CHANGING_DATA_POINTER.get(frame);
    // A retransmission may go back, but going forward would leave a hole in the buffer.
    boolean inOrder = rewinds ? at <= offset : at == offset;
    if (at < burstStart || at >= burstEnd || (!inOrder && (rewinds || !retriesEnabled))) {
      result = DeliveryResult.DATA_OFFSET_ERROR;
    } else if (at + size > burstEnd) {
      result = DeliveryResult.TOO_MUCH_WRITE_DATA;
    } else if (size == 0) {
      result = DeliveryResult.INFORMATION_UNIT_TOO_SHORT;
    } else {
      awaitsRetransmission = !rewinds && (awaitsRetransmission || !inOrder);
      if (!awaitsRetransmission) {
        store(frame, (int) at, size);
      }
    }
  }

  private void store(byte[] frame, int at, int size) {
    if (at < firstBurst) {
      unasked = Bytes.ensureCapacity(unasked, at + size, at);
      System.arraycopy(frame, SspHeader.LENGTH, unasked, at, size);
    } else {
      System.arraycopy(frame, SspHeader.LENGTH, buffer, at - start, size);
    }
    offset = at + size;
  }

  private int end() {
    return start + buffer.length;
  }
}
