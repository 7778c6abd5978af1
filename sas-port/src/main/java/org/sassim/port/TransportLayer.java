package org.sassim.port;

import org.sassim.link.SasAddress;

/** The port layer's confirmations to one transport layer, beside the status of its frames. */
public interface TransportLayer {
  /**
   * Frame Received, with a good CRC. For SSP this is also ACK Transmitted: the ACK has its place on
   * the wire, ahead of any answer.
   *
   * @param frame valid only during the call, and without its CRC
   * @param balanced whether every earlier frame of the connection had been acknowledged
   */
  void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced);

  /** An SMP connection ended, in order or not. A bad frame ends its connection with BREAK. */
  default void smpConnectionClosed(SasAddress peer) {}

  /** HARD_RESET Received. Every waiting frame was failed first. */
  default void hardResetReceived() {}

  /** Notify Received (Power Loss Expected). */
  default void powerLossExpected() {}
}
