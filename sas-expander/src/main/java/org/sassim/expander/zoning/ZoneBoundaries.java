package org.sassim.expander.zoning;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneValues;

/**
 * What link reset sequences do to the zone phy information (4.9.4), and so where the ZPSDS ends.
 */
public final class ZoneBoundaries {
  /** What a phy remembers of its last link reset sequence. */
  private static final class Link {
    ZonePhyInformation transmitted = ZonePhyInformation.DEFAULT;
    @Nullable SasAddress attached;
    boolean sata;
    int hotPlugTimeouts;
    boolean inside;
    boolean requestWithdrawn;
  }

  private final Zoning zoning;
  private final Link[] links;

  ZoneBoundaries(Zoning zoning, int phys) {
    this.zoning = zoning;
    this.links = new Link[phys];
    reset();
  }

  /** An IDENTIFY address frame that is about to be transmitted, with the zoning bits (7.8.2). */
  public IdentifyFrame identify(IdentifyFrame identity) {
    int phy = identity.phyIdentifier();
    ZonePhyInformation bits = zoning.isEnabled() ? current(phy) : ZonePhyInformation.DEFAULT;
    links[phy].transmitted = bits;
    return identity.withZoneBits(bits.requestedInsideZpsds(), bits.insideZpsdsPersistent());
  }

  /** Tables 35 and 36, at the end of a link reset sequence. */
  public void linkUp(int phy, PhyManagement layer, IdentifyFrame received) {
    Link link = links[phy];
    boolean sata = layer.isSataDeviceAttached();
    boolean same =
        sata
            ? link.sata && link.hotPlugTimeouts == layer.hotPlugTimeouts()
            : !link.sata && received.sasAddress().equals(link.attached);
    // An end device that sets these bits is not believed (4.9.3.1).
    boolean requested =
        zoning.isEnabled()
            && link.transmitted.requestedInsideZpsds()
            && received.requestedInsideZpsds()
            && received.deviceType().isExpander();
    boolean persistent =
        link.transmitted.insideZpsdsPersistent() && received.insideZpsdsPersistent();

    if (link.inside != (requested && (persistent || same))) {
      link.inside = !link.inside;
      zoning.traceChange();
    }
    link.requestWithdrawn = requested && !link.inside;
    if (link.requestWithdrawn) {
      ZonePhyInformation old = current(phy);
      zoning.changePhy(
          phy,
          new ZonePhyInformation(
              old.zoneGroup(), old.zoneGroupPersistent(), false, old.insideZpsdsPersistent()));
    }
    if (link.attached != null && !same) {
      resetGroup(phy);
    }
    link.attached = received.sasAddress();
    link.sata = sata;
    link.hotPlugTimeouts = layer.hotPlugTimeouts();
  }

  /** Table 36: a SATA device has no address by which to know it again. */
  public void phyDisabled(int phy) {
    if (links[phy].sata) {
      resetGroup(phy);
    }
  }

  boolean isInside(int phy) {
    return phy < links.length && links[phy].inside;
  }

  /** The REQUESTED INSIDE ZPSDS CHANGED BY EXPANDER bit. */
  public boolean withdrewRequest(int phy) {
    return links[phy].requestWithdrawn;
  }

  void reset() {
    Arrays.setAll(links, phy -> new Link());
  }

  private void resetGroup(int phy) {
    if (zoning.isEnabled() && !current(phy).zoneGroupPersistent()) {
      zoning.changePhy(
          phy, current(phy).withZoneGroup(zoning.values(ZoneValues.SAVED).phy(phy).zoneGroup()));
    }
  }

  private ZonePhyInformation current(int phy) {
    return zoning.values(ZoneValues.CURRENT).phy(phy);
  }
}
