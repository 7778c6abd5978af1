package org.sassim.testkit.capture;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import com.google.common.collect.TreeMultimap;
import com.google.common.primitives.Ints;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sassim.domain.ExpanderOptions;
import org.sassim.testkit.capture.Dump.Fact;
import org.sassim.testkit.capture.PhyEntry.State;

/**
 * The zoning of the expanders. Zone groups are in the captures, but permissions only if
 * smp_rep_zone_perm_tbl was run. Without that, a group with a host may reach every group, but for
 * those whose phys a listing shows as vacant to it.
 */
final class ZoningGuess {
  private static final int NO_ACCESS = 0;
  private static final int ALL_ACCESS = 1;
  private static final int SMALL_TABLE = 128;

  private final Fabric fabric;
  private final Notes notes;

  ZoningGuess(Fabric fabric, Notes notes) {
    this.fabric = fabric;
    this.notes = notes;
  }

  void choose(Dump dump, ExpanderOptions options) {
    List<Dump> zoned = fabric.joinedTo(dump).stream().filter(Dump::isZoned).toList();
    SetMultimap<Integer, Integer> allowed =
        dump.isZoned() ? permissions(dump, zoned) : ImmutableSetMultimap.of();
    ListMultimap<Integer, Integer> groups = MultimapBuilder.treeKeys().arrayListValues().build();
    if (dump.isZoned()) {
      for (int phy = 0; phy < fabric.physOf(dump); phy++) {
        PhyEntry entry = dump.phys.get(phy);
        int group = entry == null ? ALL_ACCESS : isInside(entry) ? NO_ACCESS : groupOf(entry);
        if (group != NO_ACCESS) {
          groups.put(group, phy);
        }
      }
    }
    if (dump.says(Fact.ZONE_GROUPS, 1)
        || Streams.concat(groups.keySet().stream(), allowed.values().stream())
            .anyMatch(group -> group >= SMALL_TABLE)) {
      options.zoneGroups(2 * SMALL_TABLE);
    }
    if (!dump.isZoned()) {
      if (!dump.permissions.isEmpty()) {
        notes.add(dump.name, "zoning is not enabled, so its permission table is left out");
      }
      return;
    }
    notes.add(
        dump,
        entry ->
            entry.isAttached()
                && entry.zoneGroup == null
                && (entry.rate == 0 || entry.guessed)
                && !isInside(entry),
        "the zone group is not in the capture, and is taken for 1");
    if (dump.phys.size() < fabric.physOf(dump)
        || dump.has(
            entry -> entry.state.compareTo(State.DISABLED) >= 0 && entry.zoneGroup == null)) {
      notes.add(
          dump.name,
          "its phys without a link and without a listed zone group are put in group 1, which all may reach");
    }
    int[] inside = dump.identifiers(this::isInside);
    options.zoned(
        saved -> {
          groups.asMap().forEach((group, phys) -> saved.group(group, Ints.toArray(phys)));
          if (inside.length > 0) {
            saved.inside(inside);
          }
          allowed.asMap().forEach((group, others) -> saved.allow(group, Ints.toArray(others)));
        });
  }

  /**
   * The one-line form leaves out group 1. It has no group for a phy that is down either, but would
   * call that vacant if the host had no access to it.
   */
  private static int groupOf(PhyEntry entry) {
    return entry.zoneGroup != null ? entry.zoneGroup : entry.isHidden() ? NO_ACCESS : ALL_ACCESS;
  }

  private boolean isInside(PhyEntry entry) {
    return entry.isExpander()
        && groupOf(entry) == ALL_ACCESS
        && fabric.at(entry.address).isZoned()
        && groupOf(fabric.farEnd(entry)) == ALL_ACCESS;
  }

  /** Each pair of groups once, the lower first. */
  private SetMultimap<Integer, Integer> permissions(Dump dump, List<Dump> zoned) {
    SetMultimap<Integer, Integer> allowed = TreeMultimap.create();
    BiConsumer<Integer, Integer> allow =
        (one, other) -> {
          if (isConfigurable(one) && isConfigurable(other)) {
            allowed.put(Math.min(one, other), Math.max(one, other));
          }
        };
    // The expanders of a ZPSDS all have the same table (4.9.3.2).
    SortedMap<Integer, BitSet> rows =
        Stream.concat(Stream.of(dump), zoned.stream())
            .map(each -> each.permissions)
            .filter(table -> !table.isEmpty())
            .findFirst()
            .orElse(dump.permissions);
    rows.forEach((source, row) -> row.stream().forEach(other -> allow.accept(source, other)));

    Set<Integer> unknown = Sets.difference(groupsOf(zoned, entry -> true), rows.keySet());
    Set<List<Integer>> hidden = new HashSet<>();
    zoned.forEach(each -> each.views.forEach(view -> addHidden(each, view, hidden)));
    for (int source : Sets.intersection(groupsOf(zoned, PhyEntry::isUplink), unknown)) {
      for (int other : unknown) {
        if (!hidden.contains(List.of(source, other)) && !hidden.contains(List.of(other, source))) {
          allow.accept(source, other);
        }
      }
    }
    if (rows.isEmpty() || unknown.stream().anyMatch(ZoningGuess::isConfigurable)) {
      notes.add(
          dump.name,
          "the zone permissions are unknown, so each host may reach every group that no listing hides from it; smp_rep_zone_perm_tbl --multiple prints them");
    }
    return allowed;
  }

  /**
   * A listing that shows one group of hosts is that group's view, and its vacant phys are hidden.
   */
  private static void addHidden(Dump dump, List<PhyEntry> view, Set<List<Integer>> hidden) {
    Set<Integer> viewers =
        view.stream().filter(PhyEntry::isHost).map(ZoningGuess::groupOf).collect(toSet());
    if (viewers.size() == 1) {
      int viewer = viewers.iterator().next();
      view.stream()
          .filter(entry -> entry.state == State.VACANT)
          .flatMap(entry -> dump.shown(entry.phy).stream())
          .forEach(entry -> hidden.add(List.of(viewer, groupOf(entry))));
    }
  }

  private static Set<Integer> groupsOf(List<Dump> dumps, Predicate<PhyEntry> condition) {
    return dumps.stream()
        .flatMap(dump -> dump.phys(condition))
        .map(ZoningGuess::groupOf)
        .collect(toSet());
  }

  /** The access of groups 0, 1 and 4 to 7 is fixed (table 31). */
  private static boolean isConfigurable(int group) {
    return group == 2 || group == 3 || (group >= 8 && group < 2 * SMALL_TABLE);
  }
}
