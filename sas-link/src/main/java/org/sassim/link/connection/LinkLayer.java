package org.sassim.link.connection;

import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;

/** What the port layer requests of one logical phy. No request calls back before it returns. */
public interface LinkLayer {
  /** The logical link rate, while the phy is enabled. */
  LinkRate rate();

  /** Open Connection. It is ignored while the phy is answering someone else's. */
  void openConnection(OpenFrame open);

  /** Stop Arb: gives up the connection request. */
  void stopArb();

  /** Tx Frame, in an SSP or SMP connection. The bytes are copied, and have no CRC. */
  void txFrame(byte[] frame, int length, boolean balanceRequired);

  /** Close Connection, in an SSP connection. */
  void closeConnection();

  /** SMP Transmit Break. */
  void smpTransmitBreak();

  /** Accept_Reject Opens. */
  void acceptOpens(Protocol protocol, boolean accept);

  /** Transmit Broadcast, as soon as the phy is outside a connection. */
  void transmitBroadcast(Primitive broadcast);
}
