package org.sassim.port;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.port.hardware.Route;

/**
 * What the ports of one SAS address know about another address, from the wire or from discovery.
 */
final class Peer {
  final SasAddress address;

  /** The fastest connection rate that is not known to fail (7.8.3). */
  LinkRate rate = LinkRate.G3;

  /** What a target port echoes when it opens a connection to this initiator port. */
  int initiatorConnectionTag = OpenFrame.NO_CONNECTION_TAG;

  /** The route of the last frame, from which the rate was taken. */
  private @Nullable Route route;

  /** The phy whose port that route names. */
  @Nullable PhyLink via;

  /** The port that leads there. */
  @Nullable PlOc port;

  /** One for each port, protocol and role in which the two have talked; seldom more than one. */
  final List<DestinationQueue> nexuses = new ArrayList<>(1);

  Peer(SasAddress address) {
    this.address = address;
  }

  /** Takes over what a route says, unless that is done. A slower rate may be found afterwards. */
  void follow(Route next, Map<Integer, PhyLink> phys) {
    if (next != route) {
      route = next;
      rate = next.isRateExact() ? rate : next.rate().orElse(rate);
      via = next.phy().isPresent() ? phys.get(next.phy().getAsInt()) : null;
    }
  }

  /** Whether a port is the way there, or still has frames or connections from when it was. */
  boolean isBehind(PlOc candidate) {
    return port == candidate
        || nexuses.stream()
            .anyMatch(nexus -> nexus.port == candidate && (port == null || nexus.isBusy()));
  }
}
