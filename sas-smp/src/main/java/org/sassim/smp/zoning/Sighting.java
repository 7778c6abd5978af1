package org.sassim.smp.zoning;

import org.sassim.link.SasAddress;
import org.sassim.smp.DiscoverResponse;

/**
 * What DISCOVER showed at the far end of a link.
 *
 * @param phy the identifier of the attached phy
 */
record Sighting(SasAddress address, int phy, boolean isExpander, boolean isInitiator) {
  static Sighting at(DiscoverResponse phy) {
    return new Sighting(
        phy.attachedSasAddress(),
        phy.attachedPhyIdentifier(),
        ZoneSurvey.leadsToExpander(phy),
        !phy.attachedInitiatorProtocols().isEmpty());
  }

  /** Another lane of the same port. */
  Sighting withPhy(int other) {
    return new Sighting(address, other, isExpander, isInitiator);
  }
}
