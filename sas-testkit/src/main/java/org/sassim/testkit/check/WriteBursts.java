package org.sassim.testkit.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * The write data that an initiator may send for one command (9.2.2.4). It may have discarded an
 * XFER_RDY frame, so each stays in force until data for a later one is sent.
 */
final class WriteBursts {
  private static final class Burst {
    final int transferTag;
    final long start;
    final long end;
    final boolean allowsRetries;
    long next;

    Burst(int transferTag, long start, long end, boolean allowsRetries) {
      this.transferTag = transferTag;
      this.start = start;
      this.end = end;
      this.allowsRetries = allowsRetries;
      this.next = start;
    }

    /** A retry sends the whole burst again (9.2.4.5.2). */
    boolean goesOnWith(WireFrame data) {
      return SspFrames.changesDataPointer(data)
          ? allowsRetries && SspFrames.dataOffset(data) == start
          : SspFrames.dataOffset(data) == next;
    }
  }

  private static final long UNLIMITED = Long.MAX_VALUE;
  private static final int MOST_KEPT = 64;

  private final List<Burst> bursts = new ArrayList<>(2);

  /** Its size is in a mode page, which the checker does not follow. */
  void addFirstBurst() {
    add(new Burst(SspFrames.NO_TRANSFER_TAG, 0, UNLIMITED, /* allowsRetries= */ false));
  }

  void add(WireFrame xferRdy) {
    long start = SspFrames.requestedOffset(xferRdy);
    add(
        new Burst(
            SspFrames.transferTag(xferRdy),
            start,
            start + SspFrames.writeDataLength(xferRdy),
            SspFrames.allowsRetries(xferRdy)));
  }

  /** Whether nothing is known to be left to send. */
  boolean areComplete() {
    return bursts.stream().allMatch(burst -> burst.next >= burst.end || burst.end == UNLIMITED);
  }

  void transmitted(Ledger ledger, WireEvent event, WireFrame data) {
    long offset = SspFrames.dataOffset(data);
    long end = offset + SspFrames.unitLength(data);
    Burst named = null;
    int oldestFit = -1;
    for (int index = bursts.size() - 1; index >= 0; index--) {
      Burst burst = bursts.get(index);
      if (burst.transferTag == SspFrames.transferTag(data)) {
        named = named == null ? burst : named;
        if (burst.goesOnWith(data) && end <= burst.end) {
          burst.next = end;
          oldestFit = index;
        }
      }
    }
    if (oldestFit > 0) {
      bursts.subList(0, oldestFit).clear();
    } else if (oldestFit < 0) {
      complain(ledger, event, data, named);
    }
  }

  private static void complain(
      Ledger ledger, WireEvent event, WireFrame data, @Nullable Burst burst) {
    long offset = SspFrames.dataOffset(data);
    long end = offset + SspFrames.unitLength(data);
    if (burst == null) {
      ledger.report(
          Rule.WRITE_DATA,
          event,
          "with the TARGET PORT TRANSFER TAG %04Xh, which no XFER_RDY for its tag had"
              .formatted(SspFrames.transferTag(data)));
      return;
    }
    if (end > burst.end) {
      ledger.report(
          Rule.WRITE_DATA,
          event,
          "up to offset %s, although the XFER_RDY ended at %s".formatted(end, burst.end));
    } else if (SspFrames.changesDataPointer(data) && !burst.allowsRetries) {
      ledger.report(
          Rule.DATA_OFFSET, event, "with CHANGING DATA POINTER, although retries are disabled");
    } else {
      ledger.report(
          Rule.DATA_OFFSET,
          event,
          "at offset %s, not %s"
              .formatted(offset, SspFrames.changesDataPointer(data) ? burst.start : burst.next));
    }
    burst.next = end;
  }

  private void add(Burst burst) {
    if (bursts.size() == MOST_KEPT) {
      bursts.remove(1);
    }
    bursts.add(burst);
  }
}
