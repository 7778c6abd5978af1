package org.sassim.link.connection;

import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.Primitive;

/** The confirmations of SL_CC to the port layer (7.14.4). */
public interface ConnectionConfirmations {
  /** Why a connection request failed, if not by OPEN_REJECT. */
  enum OpenFailure {
    OPEN_TIMEOUT_OCCURRED,
    BREAK_RECEIVED,
    PORT_LAYER_REQUEST
  }

  /** Why a connection ended. */
  enum CloseReason {
    NORMAL,
    CLOSE_TIMEOUT,
    BREAK_REQUESTED,
    BREAK_RECEIVED
  }

  void phyEnabled();

  /** Whatever the phy was doing has ended, with no other confirmation. */
  void phyDisabled();

  /** The frame is this phy's own if it was the source, and else the one it accepted. */
  void connectionOpened(OpenFrame open, boolean sourceOpened);

  void openRejected(Primitive reject);

  void openFailed(OpenFailure failure);

  /** OPEN_ACCEPT, or how the port wants an SSP or SMP request rejected that SL_CC would accept. */
  default Primitive answerTo(OpenFrame open) {
    return Primitive.OPEN_ACCEPT;
  }

  void inboundConnectionRejected();

  void connectionClosed(CloseReason reason);

  /** Connection Closed (Transition to Idle): the phy is free again. */
  void transitionToIdle();

  void broadcastReceived(Primitive broadcast);

  /** Notify Received (Power Loss Expected). */
  void powerLossExpected();

  /** NOTIFY (ENABLE SPINUP) arrived, in or outside a connection. */
  default void enableSpinup() {}
}
