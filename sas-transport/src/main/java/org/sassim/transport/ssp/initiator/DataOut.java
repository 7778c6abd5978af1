package org.sassim.transport.ssp.initiator;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.transport.ssp.FrameOutlet;
import org.sassim.transport.ssp.SspHeader;
import org.sassim.transport.ssp.XferRdyUnit;

/** A command's data-out buffer, and the burst of it that the target has asked for (table 180). */
final class DataOut {
  private final ByteBuffer buffer;
  private int burstStart;
  private int burstEnd;
  private int offset;
  private int transmitted;
  private int transferTag = SspHeader.NO_TRANSFER_TAG;
  private boolean retriesEnabled;
  private boolean sawXferRdy;

  /** The first burst, if any, is the burst until an XFER_RDY arrives. */
  DataOut(ByteBuffer buffer, int firstBurstBytes) {
    this.buffer = buffer;
    this.burstEnd = Math.min(firstBurstBytes, buffer.limit());
  }

  boolean isExpected() {
    return buffer.limit() > 0;
  }

  boolean hasMoreInBurst() {
    return offset < burstEnd;
  }

  boolean retriesEnabled() {
    return retriesEnabled;
  }

  int transferTag() {
    return transferTag;
  }

  /** How many bytes from the start of the buffer have gone out at least once. */
  int transmitted() {
    return transmitted;
  }

  /** Begins the burst that an XFER_RDY frame asks for, or returns what is wrong with the frame. */
  @Nullable Failure beginBurst(byte[] frame) {
    long start = XferRdyUnit.REQUESTED_OFFSET.getLong(frame, SspHeader.LENGTH);
    long length = XferRdyUnit.WRITE_DATA_LENGTH.getLong(frame, SspHeader.LENGTH);
    if (length == 0 || start + length > buffer.limit()) {
      return length == 0
          ? DeliveryResults.XFER_RDY_FOR_NO_DATA
          : DeliveryResults.XFER_RDY_FOR_TOO_MUCH;
    }
    boolean retries = SspHeader.RETRY_DATA_FRAMES.get(frame);
    // Table 180 lets a retransmission only repeat the last request. One whose original had a NAK
    // (9.2.4.4.2) is new to this port, though, so it may also follow on.
    boolean repeats =
        sawXferRdy && retries && SspHeader.RETRANSMIT.get(frame) && start == burstStart;
    if (!repeats && start != burstEnd) {
      return DeliveryResults.XFER_RDY_REQUESTED_OFFSET_ERROR;
    }
    sawXferRdy = true;
    retriesEnabled = retries;
    transferTag = SspHeader.TRANSFER_TAG.get(frame);
    burstStart = (int) start;
    burstEnd = (int) (start + length);
    offset = burstStart;
    return null;
  }

  /** Fills in the next DATA frame; on a retry, that is the first of the burst. */
  void fill(FrameOutlet outlet, boolean retry) {
    if (retry) {
      offset = burstStart;
    }
    int size = Math.min(burstEnd - offset, SspHeader.MAX_INFORMATION_UNIT);
    outlet.nextData(offset, size, retry);
    buffer.position(offset).get(outlet.frame(), SspHeader.LENGTH, size);
    offset += size;
  }

  void frameTransmitted() {
    transmitted = Math.max(transmitted, offset);
  }
}
