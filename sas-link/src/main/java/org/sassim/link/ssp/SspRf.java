package org.sassim.link.ssp;

import org.sassim.link.connection.FrameConfirmations;
import org.sassim.link.dword.DwordReceiver;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.layer.PhyEvents;

/** SSP_RF: accepts, refuses or discards each received frame (7.16.8.7). */
final class SspRf {
  /** A header and a CRC. */
  private static final int SHORTEST_FRAME = 7;

  private final PhyEvents events;
  private final DwordTransmitter transmitter;
  private final FrameConfirmations port;
  private final SspRcm credit;
  private final SspRim interlocks;
  private final SspTan acknowledger;
  private final SspD doneControl;

  SspRf(
      LogicalPhy phy,
      FrameConfirmations port,
      SspRcm credit,
      SspRim interlocks,
      SspTan acknowledger,
      SspD doneControl) {
    this.events = phy.events();
    this.transmitter = phy.transmitter();
    this.port = port;
    this.credit = credit;
    this.interlocks = interlocks;
    this.acknowledger = acknowledger;
    this.doneControl = doneControl;
  }

  void frameReceived(byte[] frame, int dwords, boolean intact) {
    doneControl.eofReceived();
    if (dwords < SHORTEST_FRAME
        || dwords > DwordReceiver.LONGEST_FRAME
        || !credit.isExtended()
        || doneControl.hasReceivedDone()) {
      return;
    }
    boolean balanced = interlocks.isBalanced();
    events.count(PhyEventSource.RECEIVED_SSP_FRAME);
    transmitter.beginGathering();
    acknowledger.frameReceived(intact);
    credit.frameReceived();
    transmitter.endGathering();
    if (intact) {
      port.frameReceived(frame, (dwords - 1) * Integer.BYTES, balanced);
    }
  }
}
