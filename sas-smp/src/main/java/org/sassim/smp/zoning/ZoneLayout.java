package org.sassim.smp.zoning;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.TreeMultimap;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.sassim.link.SasAddress;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.layout.ZoneGroups;
import org.sassim.smp.topology.Topology;

/**
 * The zone groups and permissions that carry out a plan. Each initiator has a group of its own, and
 * targets share one if the same ports may reach them.
 *
 * <p>A layout is provisional while a link between members is not yet inside the ZPSDS, or the
 * manager cannot look behind a port. Such phys are then in a group that only the manager has access
 * to. Group 1 would open them to everyone until their link reset.
 */
final class ZoneLayout {
  /** The highest group that every expander has. */
  private static final int JOINING = 127;

  private final Requests requests;
  private final Survey survey;
  private final boolean provisional;
  private final Map<Boundaries.Port, Integer> groups = new LinkedHashMap<>();
  private final Map<Topology.Phy, ZonePhyInformation> phys = new LinkedHashMap<>();
  private final SetMultimap<Integer, Integer> permissions = TreeMultimap.create();

  ZoneLayout(Requests requests, Survey survey, ZonePlan plan) {
    this.requests = requests;
    this.survey = survey;
    Boundaries boundaries = new Boundaries(requests, survey, plan);
    provisional =
        !boundaries.isComplete()
            || survey.members().stream()
                .flatMap(expander -> expander.phys().stream())
                .anyMatch(this::needsReset);
    number(classify(boundaries.ports()));
    boundaries.ports().forEach(this::assign);
  }

  boolean isProvisional() {
    return provisional;
  }

  /** Whether a phy leads to another member, and either end of its link is not inside the ZPSDS. */
  boolean needsReset(DiscoverResponse phy) {
    return leadsToMember(phy)
        && !(phy.insideZpsds()
            && survey.otherEnd(phy).filter(DiscoverResponse::insideZpsds).isPresent());
  }

  /** A link inside falls back to group 0, should it ever become a boundary. */
  ZonePhyInformation informationOf(DiscoverResponse phy) {
    if (leadsToMember(phy)) {
      return ZonePhyInformation.group(provisional ? JOINING : ZoneGroups.NO_ACCESS).inside();
    }
    return phys.getOrDefault(placeOf(phy), ZonePhyInformation.DEFAULT);
  }

  int[] row(int source) {
    return Ints.toArray(permissions.get(source));
  }

  ZoneAssignment assignment() {
    Map<SasAddress, Integer> byAddress = new LinkedHashMap<>();
    groups.forEach(
        (port, group) -> port.addresses.forEach(address -> byAddress.putIfAbsent(address, group)));
    return new ChosenGroups(
        survey.members().stream().map(Survey.Node::address).toList(),
        byAddress,
        permissions,
        requests::namesOf);
  }

  private boolean leadsToMember(DiscoverResponse phy) {
    return Survey.leadsToExpander(phy) && survey.isMember(phy.attachedSasAddress());
  }

  private boolean holdsManager(Boundaries.Port port) {
    return !Collections.disjoint(port.addresses, requests.host().addresses());
  }

  /** The ports that need a group, sorted into those that can share one. */
  private Collection<List<Boundaries.Port>> classify(List<Boundaries.Port> ports) {
    Map<Set<?>, List<Boundaries.Port>> classes = new LinkedHashMap<>();
    for (Boundaries.Port port : ports) {
      if (holdsManager(port) || !port.partners.isEmpty()) {
        classes
            .computeIfAbsent(
                port.hasInitiator ? port.addresses : port.partners, unused -> new ArrayList<>())
            .add(port);
      }
    }
    return classes.values();
  }

  /**
   * Expanders activate one after the other. So that old and new numbers cannot be confused
   * meanwhile, a class keeps the group that all its phys have, or else takes one that no phy has.
   */
  private void number(Collection<List<Boundaries.Port>> classes) {
    int common =
        survey.members().stream()
            .mapToInt(expander -> expander.general().numberOfZoneGroups())
            .min()
            .orElseThrow();
    Set<Integer> free = new TreeSet<>(ContiguousSet.closedOpen(ZoneGroups.FIRST_ORDINARY, common));
    free.remove(JOINING);
    if (classes.size() > free.size()) {
      throw Requests.failure(
          "the plan needs %s zone groups, and only %s are free among the %s that all expanders have"
              .formatted(classes.size(), free.size(), common));
    }
    List<List<Boundaries.Port>> unnumbered = new ArrayList<>();
    for (List<Boundaries.Port> each : classes) {
      List<Integer> old =
          each.stream()
              .flatMap(port -> port.phys.stream())
              .map(DiscoverResponse::zoneGroup)
              .distinct()
              .toList();
      if (old.size() == 1 && free.remove(old.get(0))) {
        each.forEach(port -> groups.put(port, old.get(0)));
      } else {
        unnumbered.add(each);
      }
    }
    Set<Integer> inUse =
        survey.members().stream()
            .flatMap(expander -> expander.phys().stream())
            .map(DiscoverResponse::zoneGroup)
            .collect(toImmutableSet());
    Iterator<Integer> numbers =
        free.stream().sorted(Comparator.comparing(inUse::contains)).iterator();
    for (List<Boundaries.Port> each : unnumbered) {
      Integer group = numbers.next();
      each.forEach(port -> groups.put(port, group));
    }
  }

  private void assign(Boundaries.Port port) {
    Integer group = groups.get(port);
    if (group != null) {
      port.partners.forEach(partner -> allow(group, requireNonNull(groups.get(partner))));
      if (port.hasInitiator) {
        allow(group, group); // Or DISCOVER would hide its own phys from it.
      }
      if (holdsManager(port)) {
        empower(group, port);
      }
    }
    boolean staysOpen =
        provisional && Survey.leadsToExpander(port.firstPhy()) && !holdsManager(port);
    for (DiscoverResponse phy : port.phys) {
      if (staysOpen) {
        phys.put(placeOf(phy), ZonePhyInformation.group(JOINING));
      } else if (group != null) {
        phys.put(placeOf(phy), ZonePhyInformation.group(group).persistent());
      }
    }
  }

  /**
   * A manager that shares its port with others goes on using the password, or they would share its
   * rights.
   */
  private void empower(int group, Boundaries.Port port) {
    if (requests.host().addresses().containsAll(port.endDevices)) {
      allow(group, ZoneGroups.MANAGEMENT);
      allow(group, ZoneGroups.BROADCAST);
    }
    if (provisional) {
      allow(group, JOINING);
    }
  }

  private void allow(int one, int other) {
    permissions.put(one, other);
    permissions.put(other, one);
  }

  private static Topology.Phy placeOf(DiscoverResponse phy) {
    return new Topology.Phy(phy.sasAddress(), phy.phyIdentifier());
  }
}
