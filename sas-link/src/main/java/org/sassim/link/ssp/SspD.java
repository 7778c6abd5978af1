package org.sassim.link.ssp;

import org.jspecify.annotations.Nullable;
import org.sassim.link.connection.ConnectionControl;
import org.sassim.link.connection.FrameConfirmations;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/** SSP_D: closes the connection once DONE has gone both ways, or else breaks it (7.16.8.5). */
final class SspD {
  private final ConnectionControl connection;
  private final FrameConfirmations port;
  private final Timer timeout;
  private @Nullable Primitive transmitted;
  private boolean received;
  private boolean creditExtended;

  SspD(Site site, ConnectionControl connection, FrameConfirmations port) {
    this.connection = connection;
    this.port = port;
    this.timeout = site.timer("the DONE Timeout of SSP_D", connection::requestBreak);
  }

  void reset() {
    timeout.stop();
    transmitted = null;
    received = false;
    creditExtended = false;
  }

  boolean hasReceivedDone() {
    return received;
  }

  void doneTransmitted(Primitive done) {
    transmitted = done;
    if (received) {
      connection.requestClose();
    } else if (done == Primitive.DONE_ACK_NAK_TIMEOUT || creditExtended) {
      timeout.start(SspLink.TIMEOUT);
    }
  }

  void doneReceived(Primitive done) {
    received = true;
    port.doneReceived(done);
    if (transmitted != null) {
      connection.requestClose();
    }
  }

  /** A peer that has no credit cannot be expected to finish, so the timer then rests. */
  void creditStatus(boolean extended) {
    creditExtended = extended;
    restartTimeout();
  }

  void eofReceived() {
    restartTimeout();
  }

  private void restartTimeout() {
    if (transmitted == null || transmitted == Primitive.DONE_ACK_NAK_TIMEOUT) {
      return;
    }
    if (creditExtended) {
      timeout.start(SspLink.TIMEOUT);
    } else {
      timeout.stop();
    }
  }
}
