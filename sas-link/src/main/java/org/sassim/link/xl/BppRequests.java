package org.sassim.link.xl;

import org.sassim.phy.Primitive;

/**
 * What XL tells the BPP (table 18). A link that comes up or goes down is reported by the owner of
 * the phy instead, once for both logical phys.
 */
public interface BppRequests {
  /** Broadcast Event Notify, for a BROADCAST that was received. */
  void broadcastReceived(Primitive broadcast);

  /** The phy entered XL0, the only state that takes a Transmit Broadcast indication. */
  void becameIdle();
}
