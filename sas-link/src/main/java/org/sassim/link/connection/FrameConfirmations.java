package org.sassim.link.connection;

import org.sassim.phy.Primitive;

/** The confirmations of the SSP and SMP link layers to the port layer (7.16.8, 7.18.5). */
public interface FrameConfirmations {
  void frameTransmitted();

  void ackReceived();

  void nakReceived();

  /** No frame that is unacknowledged now will be acknowledged in this connection. */
  void ackNakTimeout();

  /** The requested frame will not be transmitted in this connection. */
  void creditTimeout();

  void doneTransmitted();

  void doneReceived(Primitive done);

  /** A good frame without its CRC, valid only during the call. In SSP, its ACK has been sent. */
  void frameReceived(byte[] frame, int length, boolean balanced);
}
