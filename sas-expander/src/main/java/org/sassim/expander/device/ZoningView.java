package org.sassim.expander.device;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.sassim.expander.zoning.ZonedExpander;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.RoutingAttribute;

/** An expander as its zoning sees it. */
record ZoningView(Expander expander) implements ZonedExpander {
  @Override
  public Site site() {
    return expander.site();
  }

  @Override
  public int phys() {
    return expander.settings().phys();
  }

  @Override
  public boolean isVacant(int phy) {
    return expander.phy(phy).isVacant();
  }

  @Override
  public boolean isAttachedTo(SasAddress address) {
    return expander.portAttachedTo(address).isPresent();
  }

  @Override
  public Optional<Integer> phyAttachedTo(SasAddress address) {
    return expander.portAttachedTo(address).map(port -> port.phys().get(0).identifier());
  }

  @Override
  public Optional<Integer> phyRoutedTo(SasAddress address) {
    return expander.expanderBasedRouteTable().physFor(address).stream()
        .findFirst()
        .or(this::subtractivePhy);
  }

  @Override
  public OptionalInt routedZoneGroup(SasAddress address) {
    return expander.expanderBasedRouteTable().zoneGroup(address);
  }

  @Override
  public void routesChanged() {
    expander.routesChanged();
  }

  @Override
  public void countChange(int phy) {
    expander.phy(phy).countChange();
  }

  @Override
  public void originateChange() {
    expander.bpp().originate(BroadcastType.CHANGE, Bpp.REASON_UNSPECIFIED);
  }

  @Override
  public void zonedBroadcastReceived(BroadcastType type, Set<Integer> sourceGroups, int phy) {
    expander.bpp().receivedZoned(type, sourceGroups, expander.phy(phy));
  }

  private Optional<Integer> subtractivePhy() {
    return expander.phys().stream()
        .filter(phy -> phy.routingAttribute() == RoutingAttribute.SUBTRACTIVE)
        .filter(phy -> phy.port().isPresent())
        .map(ExpanderPhy::identifier)
        .findFirst();
  }
}
