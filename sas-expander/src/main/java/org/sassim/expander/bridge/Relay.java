package org.sassim.expander.bridge;

import org.sassim.link.SasAddress;
import org.sassim.link.stp.SataChannel;

/** What carries FISes between the STP connections of a bridge and its SATA device. */
interface Relay {
  /** A connection has opened, whoever asked for it. */
  void connect(SasAddress initiator, SataChannel connection);

  /** The connection has ended. */
  void disconnect();

  /** Whether a FIS waits for a connection to this initiator, which the bridge may reach. */
  boolean hasFisFor(SasAddress initiator);

  /** The SATA link is down. The relay is not used again. */
  void stop();
}
