package org.sassim.smp.discover;

import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.topology.Topology;

/** What a discover process has in an initiator. There is one for each of its SAS addresses. */
public interface InitiatorContext extends DiscoveryContext {
  /**
   * Makes connections to an address leave by the port of this phy, at no more than this rate. If
   * the address is behind an expander, the initiator opens one at a time.
   */
  void setRoute(SasAddress destination, int phy, LinkRate rate);

  /**
   * The same for a wide pathway.
   *
   * @param width how many SSP connections to open at once: the logical links of the destination's
   *     port, or of a narrower port on the way (7.12.2.1)
   */
  default void setRoute(SasAddress destination, int phy, LinkRate rate, int width) {
    setRoute(destination, phy, rate);
  }

  /** Resets the link of one of the initiator's own phys, as LINK RESET does in an expander. */
  void resetLink(int phy);

  /** Replaces what the initiator says that it has found. */
  void publish(Topology topology);
}
