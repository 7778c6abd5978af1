package org.sassim.port;

import java.util.function.Predicate;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;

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

  /** OPEN_ACCEPT, or the OPEN_REJECT for a connection request that is in order. */
  default Primitive answerTo(SasAddress source) {
    return Primitive.OPEN_ACCEPT;
  }

  /** An SMP connection ended, in order or not. A bad frame ends its connection with BREAK. */
  default void smpConnectionClosed(SasAddress peer) {}

  /**
   * HARD_RESET Received, by one of the ports. Its waiting frames were failed first.
   *
   * @param isBehindPort which addresses that port deals with; the others are not affected (4.4.2.1)
   */
  default void hardResetReceived(Predicate<SasAddress> isBehindPort) {}

  /** Notify Received (Power Loss Expected). */
  default void powerLossExpected() {}
}
