package org.sassim.link.stp;

import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.Primitive;

/**
 * An STP initiator port or STP target port, as its phys see it. The port layer opens its
 * connections; what goes on inside one is a matter between the port and the connection's channel.
 */
public interface StpPort {
  /** OPEN_ACCEPT or an OPEN_REJECT, for a request against which SL has nothing. */
  Primitive answerTo(OpenFrame open);

  /** The channel has been started, and the port must transmit a SATA primitive on it (7.17.5). */
  void connectionOpened(StpConnection connection);

  /** The channel is about to stop, because of a CLOSE, a BREAK or the loss of the link. */
  void connectionEnded(StpConnection connection);

  /** The other port's CLOSE, which comes before or after {@link #connectionEnded}. */
  void closeReceived(SasAddress peer, Primitive close);
}
