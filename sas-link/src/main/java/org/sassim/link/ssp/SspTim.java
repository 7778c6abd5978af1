package org.sassim.link.ssp;

import org.sassim.link.connection.FrameConfirmations;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyEvents;

/** SSP_TIM: sees that each transmitted frame gets its ACK or NAK in time (7.16.8.3). */
final class SspTim {
  private final PhyEvents events;
  private final FrameConfirmations port;
  private final Runnable statusChanged;
  private final Timer timeout;
  private int unacknowledged;
  private boolean timedOut;

  SspTim(LogicalPhy phy, FrameConfirmations port, Runnable statusChanged) {
    this.events = phy.events();
    this.port = port;
    this.statusChanged = statusChanged;
    this.timeout = phy.site().timer("the ACK/NAK Timeout of SSP_TIM", this::timeOut);
  }

  void reset() {
    timeout.stop();
    unacknowledged = 0;
    timedOut = false;
  }

  boolean isBalanced() {
    return unacknowledged == 0;
  }

  boolean hasTimedOut() {
    return timedOut;
  }

  void frameTransmitted() {
    if (unacknowledged++ == 0) {
      timeout.start(SspLink.TIMEOUT);
    }
  }

  void acknowledgementReceived(boolean ack) {
    if (isBalanced() || timedOut) {
      return;
    }
    if (--unacknowledged == 0) {
      timeout.stop();
    } else {
      timeout.start(SspLink.TIMEOUT);
    }
    if (ack) {
      port.ackReceived();
    } else {
      events.count(PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR);
      port.nakReceived();
    }
    statusChanged.run();
  }

  private void timeOut() {
    timedOut = true;
    events.count(PhyEventSource.TRANSMITTED_SSP_FRAME_ERROR);
    port.ackNakTimeout();
    statusChanged.run();
  }
}
