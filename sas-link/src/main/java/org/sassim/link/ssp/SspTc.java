package org.sassim.link.ssp;

import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;

/** SSP_TC: transmits credit (7.16.8.10). */
final class SspTc {
  private final LogicalPhy phy;

  SspTc(LogicalPhy phy) {
    this.phy = phy;
  }

  /** Rx Credit Control (Available). Returns the number of Credit Transmitted messages. */
  int transmitCredit(int frames) {
    phy.transmitter().beginGathering();
    for (int i = 0; i < frames; i++) {
      phy.transmitter().send(Primitive.RRDY_NORMAL);
    }
    phy.transmitter().endGathering();
    return frames;
  }

  /** Rx Credit Control (Blocked). */
  void transmitCreditBlocked() {
    phy.events().count(PhyEventSource.TRANSMITTED_CREDIT_BLOCKED);
    phy.transmitter().send(Primitive.CREDIT_BLOCKED);
  }
}
