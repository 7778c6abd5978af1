package org.sassim.link.ssp;

import org.sassim.phy.kernel.Site;

/** SSP_RIM: knows whether every received frame has been acknowledged (7.16.8.9). */
final class SspRim {
  private final Site site;

  /** Each frame's ACK or NAK is placed on the wire at once, so a time does the work of counters. */
  private long lastAcknowledgementEnd;

  SspRim(Site site) {
    this.site = site;
  }

  void acknowledgementEndsAt(long time) {
    lastAcknowledgementEnd = time;
  }

  boolean isBalanced() {
    return site.now() >= lastAcknowledgementEnd;
  }
}
