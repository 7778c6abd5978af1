package org.sassim.smp.zoning;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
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

/** The zone groups that a zone manager has chosen. Immutable. */
final class ChosenGroups implements ZoneAssignment {
  private final ImmutableList<SasAddress> expanders;
  private final ImmutableMap<SasAddress, Integer> groups;
  private final String table;

  ChosenGroups(
      List<SasAddress> expanders,
      Map<SasAddress, Integer> groups,
      SetMultimap<Integer, Integer> permissions,
      Function<Collection<SasAddress>, String> names) {
    this.expanders = ImmutableList.copyOf(expanders);
    this.groups = ImmutableMap.copyOf(groups);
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
    table = lines.toString();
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

  /** The expanders, and a line for each group. */
  @Override
  public String toString() {
    return table;
  }
}
