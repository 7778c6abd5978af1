package org.sassim.link.ssp;

import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/** SSP_RCM: grants credit for the receive buffers (7.16.8.8). */
final class SspRcm {
  private final Site site;
  private final SspTc creditControl;
  private final SspD doneControl;
  private final Timer stallEnd;
  private ReceiveBuffers buffers = new ReceiveBuffers();
  private int extended;
  private boolean blocked;

  SspRcm(Site site, SspTc creditControl, SspD doneControl) {
    this.site = site;
    this.creditControl = creditControl;
    this.doneControl = doneControl;
    this.stallEnd = site.timer("a free receive buffer", this::grantFreeBuffers);
  }

  void use(ReceiveBuffers buffers) {
    this.buffers = buffers;
  }

  void enable() {
    extended = 0;
    blocked = false;
    grantFreeBuffers();
  }

  void reset() {
    stallEnd.stop();
  }

  boolean isExtended() {
    return extended > 0;
  }

  boolean isStalled() {
    return site.now() < buffers.stalledUntil();
  }

  void frameReceived() {
    extended--;
    grantFreeBuffers();
  }

  private void grantFreeBuffers() {
    if (blocked) {
      return;
    }
    if (!isStalled()) {
      extended += creditControl.transmitCredit(ReceiveBuffers.COUNT - extended);
    } else if (buffers.isAnnounced() && buffers.stalledUntil() - site.now() > SspLink.TIMEOUT) {
      blocked = true;
      creditControl.transmitCreditBlocked();
    } else {
      stallEnd.startAt(buffers.stalledUntil());
    }
    // A blocked peer knows that it must finish, so the DONE Timeout runs for it too (7.16.8.5).
    doneControl.creditStatus(isExtended() || blocked);
  }
}
