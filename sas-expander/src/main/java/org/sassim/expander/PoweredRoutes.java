package org.sassim.expander;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import org.sassim.expander.chip.ExpanderRoutes;
import org.sassim.expander.route.ExpanderBasedRouteTable;
import org.sassim.expander.route.PhyBasedRouteTable;
import org.sassim.link.SasAddress;

/** The route table of a chip. */
record PoweredRoutes(PoweredChip chip) implements ExpanderRoutes {
  @Override
  public boolean isExternallyConfigurable() {
    return chip.expander.settings().externallyConfigurable();
  }

  @Override
  public Set<Integer> physFor(SasAddress address) {
    return chip.expander.routeTable().physFor(address);
  }

  @Override
  public boolean isSelfConfiguring() {
    return chip.expander.isSelfConfiguring();
  }

  @Override
  public void setSelfConfiguring(boolean configuring) {
    chip.control(() -> chip.expander.setSelfConfiguring(configuring));
  }

  @Override
  public int capacity() {
    return chip.expander.settings().maxRoutedAddresses();
  }

  @Override
  public List<SasAddress> addresses() {
    return table().addresses();
  }

  @Override
  public OptionalInt zoneGroup(SasAddress address) {
    return table().zoneGroup(address);
  }

  @Override
  public int changeCount() {
    return table().changeCount();
  }

  @Override
  public boolean setRoute(SasAddress address, Set<Integer> phys, OptionalInt zoneGroup) {
    checkState(
        !isExternallyConfigurable(),
        "%s has a phy-based route table; write it with setEntry",
        chip.name());
    phys.forEach(chip::phy);
    int group = zoneGroup.orElse(0);
    checkArgument(group >= 0 && group <= 0xFF, "zone groups are 0 to 255, not %s", group);
    return !chip.isUsable() || table().put(requireNonNull(address), inOrder(phys), zoneGroup);
  }

  @Override
  public void removeRoute(SasAddress address) {
    chip.control(() -> table().remove(address));
  }

  @Override
  public int indexes() {
    return chip.expander.phyBasedRouteTable().indexes();
  }

  @Override
  public SasAddress entryAddress(int phy, int index) {
    return tableOf(phy).get(phy, index).address();
  }

  @Override
  public boolean isEntryDisabled(int phy, int index) {
    return tableOf(phy).get(phy, index).disabled();
  }

  @Override
  public void setEntry(int phy, int index, SasAddress address, boolean disabled) {
    chip.control(
        () ->
            tableOf(phy)
                .set(phy, index, new PhyBasedRouteTable.Entry(requireNonNull(address), disabled)));
  }

  @Override
  public String toString() {
    return "the route table of " + chip.name();
  }

  private ExpanderBasedRouteTable table() {
    return chip.expander.expanderBasedRouteTable();
  }

  private PhyBasedRouteTable tableOf(int phy) {
    checkState(
        isExternallyConfigurable(),
        "%s has an expander-based route table; write it with setRoute",
        chip.phy(phy));
    return chip.expander.phyBasedRouteTable();
  }

  /**
   * The order of a set from {@code Set.of} differs from run to run, and must not reach behaviour.
   */
  private static ImmutableSet<Integer> inOrder(Set<Integer> phys) {
    return ImmutableSet.copyOf(
        Comparators.isInOrder(phys, Comparator.naturalOrder()) ? phys : new TreeSet<>(phys));
  }
}
