package org.sassim.testkit.check;

import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** The queued commands that a SATA device may have from one host. */
final class AtaDeviceMonitor implements AtaMonitor {
  private final DeviceMonitor device;
  private int outstanding;

  /** Tags that came again while they were outstanding, and so may be completed twice. */
  private int renewed;

  /** The answer to a read of the error log completes every tag. */
  private boolean mayCompleteAll;

  AtaDeviceMonitor(DeviceMonitor device) {
    this.device = device;
  }

  @Override
  public void received(WireFrame fis) {
    if (AtaMonitor.isQueued(AtaMonitor.command(fis))) {
      int tag = 1 << AtaMonitor.tag(fis);
      renewed |= outstanding & tag;
      outstanding |= tag;
    }
    mayCompleteAll |= AtaMonitor.readsErrorLog(fis);
  }

  @Override
  public void transmitted(Ledger ledger, WireEvent event, WireFrame fis) {
    int named = 0;
    if (AtaMonitor.is(fis, DMA_SETUP, 28)) {
      named = 1 << fis.byteAt(4);
    } else if (AtaMonitor.is(fis, SET_DEVICE_BITS, 8) && !completesAll(fis)) {
      named = AtaMonitor.completedTags(fis);
    }
    if ((named & ~outstanding) != 0 && !device.hasMissedFrames()) {
      ledger.report(
          Rule.NCQ_TAG,
          event,
          "for NCQ tag %s, which no outstanding command has"
              .formatted(Integer.numberOfTrailingZeros(named & ~outstanding)));
    }
  }

  @Override
  public void delivered(WireFrame fis) {
    if (AtaMonitor.is(fis, SET_DEVICE_BITS, 8) && !completesAll(fis)) {
      int completed = AtaMonitor.completedTags(fis);
      outstanding &= ~completed | renewed;
      renewed &= ~completed;
    }
  }

  private boolean completesAll(WireFrame deviceBits) {
    return mayCompleteAll && AtaMonitor.completedTags(deviceBits) == ~0;
  }
}
