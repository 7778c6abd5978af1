package org.sassim.expander.device;

import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.sassim.expander.zoning.ZonedExpander;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.smp.RoutingAttribute;

/** An expander as its zoning sees it. */
record ZoningView(ExpanderCore expander) implements ZonedExpander {
  @Override
  public Site site() {
    return expander.site();
  }

  @Override
  public int phys() {
    return expander.settings().phys();
  }

  @Override
  public Optional<Integer> phyAttachedTo(SasAddress address) {
    return expander.portAttachedTo(address).map(port -> port.phys().get(0).identifier());
  }

  @Override
  public Optional<Integer> phyRoutedTo(SasAddress address) {
    return laneInUse(expander.expanderBasedRouteTable().physFor(address).stream())
        .or(() -> laneInUse(subtractivePhys()));
  }

  @Override
  public OptionalInt routedZoneGroup(SasAddress address) {
    return expander.expanderBasedRouteTable().zoneGroup(address);
  }

  @Override
  public void routesChanged() {
    expander.routesChanged();
  }

  private Stream<Integer> subtractivePhys() {
    return expander.phys().stream()
        .filter(phy -> phy.routingAttribute() == RoutingAttribute.SUBTRACTIVE)
        .filter(phy -> phy.port().isPresent())
        .map(ExpanderPhy::identifier);
  }

  /** Requests take the lanes that are inside the ZPSDS, if a port has any. */
  private Optional<Integer> laneInUse(Stream<Integer> lanes) {
    return lanes.max(Comparator.comparing(expander.zoning()::isInside));
  }
}
