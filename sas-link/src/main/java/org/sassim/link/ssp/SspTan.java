package org.sassim.link.ssp;

import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;

/** SSP_TAN: answers frames with ACK or NAK, in their order (7.16.8.11). */
final class SspTan {
  private final LogicalPhy phy;
  private final SspRim interlocks;

  SspTan(LogicalPhy phy, SspRim interlocks) {
    this.phy = phy;
    this.interlocks = interlocks;
  }

  void frameReceived(boolean successful) {
    if (!successful) {
      phy.events().count(PhyEventSource.RECEIVED_SSP_FRAME_ERROR);
    }
    interlocks.acknowledgementEndsAt(
        phy.transmitter().send(successful ? Primitive.ACK : Primitive.NAK_CRC_ERROR));
  }
}
