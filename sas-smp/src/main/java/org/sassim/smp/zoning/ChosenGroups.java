package org.sassim.smp.zoning;

import static com.google.common.collect.ImmutableListMultimap.toImmutableListMultimap;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.SetMultimap;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sassim.link.SasAddress;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.layout.ZoneGroups;
import org.sassim.smp.topology.Topology;

/** The zone groups that a zone manager has chosen. Immutable. */
final class ChosenGroups implements ZoneAssignment {
  private final ImmutableList<SasAddress> expanders;
  private final ImmutableMap<SasAddress, Integer> groups;
  private final ImmutableListMultimap<SasAddress, Integer> keptPhys;
  private final ImmutableList<SasAddress> unreached;
  private final String table;

  ChosenGroups(
      List<SasAddress> expanders,
      Map<SasAddress, Integer> groups,
      SetMultimap<Integer, Integer> permissions,
      List<Topology.Phy> keptPhys,
      List<SasAddress> unreached,
      Function<Collection<SasAddress>, String> names) {
    this.expanders = ImmutableList.copyOf(expanders);
    this.groups = ImmutableMap.copyOf(groups);
    this.keptPhys =
        keptPhys.stream()
            .collect(toImmutableListMultimap(Topology.Phy::sasAddress, Topology.Phy::identifier));
    this.unreached = ImmutableList.copyOf(unreached);
    Multimap<Integer, SasAddress> members = MultimapBuilder.treeKeys().arrayListValues().build();
    groups.forEach((address, group) -> members.put(group, address));
    StringBuilder lines = new StringBuilder("zoned " + names.apply(expanders));
    members
        .asMap()
        .forEach(
            (group, addresses) ->
                lines.append(
                    "\n  group %s (%s) has access to %s"
                        .formatted(group, names.apply(addresses), permissions.get(group))));
    this.keptPhys
        .asMap()
        .forEach(
            (expander, phys) ->
                lines.append(
                    "\n  %s keeps phys %s for links that are down"
                        .formatted(names.apply(List.of(expander)), phys)));
    if (!unreached.isEmpty()) {
      lines.append("\n  ").append(warningOf(names.apply(unreached)));
    }
    table = lines.toString();
  }

  static String warningOf(String unreached) {
    return "out of reach: " + unreached + ", whose old zoning may admit what the plan forbids";
  }

  @Override
  public List<SasAddress> expanders() {
    return expanders;
  }

  @Override
  public int zoneGroupOf(SasAddress address) {
    return expanders.contains(address)
        ? ZoneGroups.ALL_ACCESS
        : requireNonNullElse(groups.get(address), ZoneGroups.NO_ACCESS);
  }

  @Override
  public List<SasAddress> unreachedExpanders() {
    return unreached;
  }

  @Override
  public List<Integer> keptPhys(SasAddress expander) {
    return keptPhys.get(expander);
  }

  /** The expanders, a line for each group, and what was down or out of reach. */
  @Override
  public String toString() {
    return table;
  }
}
