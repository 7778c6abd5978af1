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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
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

  /** Persistent, or a new device would get whatever group an earlier zoning saved (table 36). */
  private static final ZonePhyInformation CLOSED =
      ZonePhyInformation.group(ZoneGroups.NO_ACCESS).persistent();

  private final ZoneRequests requests;
  private final ZoneSurvey survey;
  private final KeptPhys kept;
  private final boolean saves;
  private final boolean provisional;
  private final Map<Boundaries.Port, Integer> groups = new LinkedHashMap<>();
  private final Map<Topology.Phy, ZonePhyInformation> phys = new LinkedHashMap<>();

  /** The kept phys of ports that have no lane up, such as a slot whose disk was pulled. */
  private final Set<Topology.Phy> absentPorts = new LinkedHashSet<>();

  private final SetMultimap<Integer, Integer> permissions = TreeMultimap.create();

  ZoneLayout(ZoneRequests requests, ZoneSurvey survey, KeptPhys kept, ZonePlan plan) {
    this.requests = requests;
    this.survey = survey;
    this.kept = kept;
    saves = plan.saves;
    Boundaries boundaries = new Boundaries(requests, survey, kept, plan);
    provisional = !boundaries.isComplete() || survey.phys().anyMatch(survey::needsReset);
    number(classify(boundaries.ports()));
    boundaries.ports().forEach(this::assign);
  }

  /** What the layout was made for. */
  ZoneSurvey survey() {
    return survey;
  }

  boolean isProvisional() {
    return provisional;
  }

  /**
   * The zone phy information to load. A phy inside the ZPSDS gets group 0, which takes effect if it
   * ever becomes a boundary.
   */
  ZonePhyInformation informationOf(DiscoverResponse phy) {
    if (survey.leadsToMember(phy)
        || kept.ownerOf(phy).filter(owner -> survey.isMember(owner.address())).isPresent()) {
      return (provisional ? CLOSED.withZoneGroup(JOINING) : CLOSED).inside();
    }
    return phys.getOrDefault(ZoneSurvey.placeOf(phy), CLOSED);
  }

  /**
   * The information to save. Any device that is attached later gets the saved group, so the phys of
   * an absent port are saved as group 0.
   */
  ZonePhyInformation savedInformationOf(DiscoverResponse phy) {
    return absentPorts.contains(ZoneSurvey.placeOf(phy)) ? CLOSED : informationOf(phy);
  }

  int[] row(int source) {
    return Ints.toArray(permissions.get(source));
  }

  ZoneAssignment assignment(List<SasAddress> unreached) {
    Map<SasAddress, Integer> byAddress = new LinkedHashMap<>();
    groups.forEach(
        (port, group) -> port.addresses.forEach(address -> byAddress.putIfAbsent(address, group)));
    List<Topology.Phy> keptPhys =
        survey
            .phys()
            .filter(phy -> kept.ownerOf(phy).isPresent() && !informationOf(phy).equals(CLOSED))
            .map(ZoneSurvey::placeOf)
            .toList();
    return new ChosenGroups(
        survey.memberAddresses(), byAddress, permissions, keptPhys, unreached, requests::namesOf);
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
    if (!saves) {
      // Another device on a kept phy gets the group that was saved earlier, so leave that unused.
      classes.stream()
          .flatMap(List::stream)
          .flatMap(port -> port.keptPhys.stream())
          .forEach(phy -> free.remove(KeptPhys.resetGroupOf(phy)));
    }
    if (classes.size() > free.size()) {
      throw ZoneRequests.failure(
          "the plan needs %s zone groups, and only %s are free among the %s that all expanders have"
              .formatted(classes.size(), free.size(), common));
    }
    List<List<Boundaries.Port>> unnumbered = new ArrayList<>();
    for (List<Boundaries.Port> each : classes) {
      List<Integer> old =
          each.stream()
              .flatMap(port -> Stream.concat(port.phys.stream(), port.keptPhys.stream()))
              .map(DiscoverResponse::zoneGroup)
              .distinct()
              .toList();
      if (old.size() == 1 && free.remove(old.get(0))) {
        each.forEach(port -> groups.put(port, old.get(0)));
      } else {
        unnumbered.add(each);
      }
    }
    Set<Integer> inUse = survey.phys().map(DiscoverResponse::zoneGroup).collect(toImmutableSet());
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
    if (provisional && port.attached.isExpander() && !holdsManager(port)) {
      place(port, JOINING);
    } else if (group != null) {
      place(port, group);
    }
  }

  /**
   * A kept phy is not persistent, so that only the address that it had last finds the group there
   * (table 36). If the plan is saved, any device would get the saved group anyway, so a kept lane
   * of a port that is present is then persistent like its other lanes.
   */
  private void place(Boundaries.Port port, int group) {
    ZonePhyInformation sameDeviceOnly = ZonePhyInformation.group(group);
    ZonePhyInformation anyDevice = sameDeviceOnly.persistent();
    boolean isAbsent = port.phys.isEmpty();
    port.phys.forEach(phy -> phys.put(ZoneSurvey.placeOf(phy), anyDevice));
    for (DiscoverResponse phy : port.keptPhys) {
      phys.put(ZoneSurvey.placeOf(phy), saves && !isAbsent ? anyDevice : sameDeviceOnly);
      if (isAbsent) {
        absentPorts.add(ZoneSurvey.placeOf(phy));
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
}
