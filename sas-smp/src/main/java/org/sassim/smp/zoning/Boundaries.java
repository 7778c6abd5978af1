package org.sassim.smp.zoning;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.smp.DiscoverResponse;

/** The ports on the boundary of the ZPSDS, and which of them a plan gives access to which. */
final class Boundaries {
  /** One expander port. Zoning cannot tell apart the addresses that lie behind it. */
  static final class Port {
    /** The lanes that are up. There are none if the whole port is kept for its return. */
    final List<DiscoverResponse> phys = new ArrayList<>();

    final List<DiscoverResponse> keptPhys = new ArrayList<>();
    final Sighting attached;
    final Set<SasAddress> addresses = new LinkedHashSet<>();
    final Set<SasAddress> endDevices = new LinkedHashSet<>();
    final Set<Port> partners = new LinkedHashSet<>();
    boolean hasInitiator;

    Port(Sighting attached) {
      this.attached = attached;
    }
  }

  private final ZoneRequests requests;
  private final List<Port> ports = new ArrayList<>();
  private final ListMultimap<SasAddress, Port> portsByAddress =
      MultimapBuilder.linkedHashKeys().arrayListValues().build();

  /** The addresses that each address of a plan stands for. */
  private final SetMultimap<SasAddress, SasAddress> meanings = LinkedHashMultimap.create();

  private final boolean complete;

  Boundaries(ZoneRequests requests, ZoneSurvey survey, KeptPhys kept, ZonePlan plan) {
    this.requests = requests;
    survey.members().forEach(expander -> addPortsOf(expander, survey, kept));
    complete = survey.phys().noneMatch(survey::isClosed);
    SetMultimap<SasAddress, SasAddress> allowed = LinkedHashMultimap.create();
    for (ZonePlan.Rule rule : plan.rules) {
      Set<SasAddress> one = meaningOf(rule.one(), survey);
      Set<SasAddress> other = meaningOf(rule.other(), survey);
      one.forEach(address -> allowed.putAll(address, other));
      other.forEach(address -> allowed.putAll(address, one));
    }
    ports.forEach(port -> findPartners(port, allowed));
  }

  List<Port> ports() {
    return ports;
  }

  /** Whether the manager could look behind every port. */
  boolean isComplete() {
    return complete;
  }

  private void addPortsOf(ZoneSurvey.Node expander, ZoneSurvey survey, KeptPhys kept) {
    Map<SasAddress, Port> own = new LinkedHashMap<>();
    for (DiscoverResponse phy : expander.phys()) {
      if (ZoneSurvey.isAttached(phy) && !survey.isMember(phy.attachedSasAddress())) {
        own.computeIfAbsent(
                phy.attachedSasAddress(),
                unused -> addPort(phy, Lists.transform(survey.beyond(phy), Sighting::at)))
            .phys
            .add(phy);
      }
    }
    for (DiscoverResponse phy : expander.phys()) {
      kept.ownerOf(phy)
          .filter(owner -> !survey.isMember(owner.address()))
          .ifPresent(
              owner ->
                  own.computeIfAbsent(owner.address(), unused -> addPort(phy, List.of(owner)))
                      .keptPhys
                      .add(phy));
    }
  }

  /** Takes what is attached to the port, and then all that lies beyond that. */
  private Port addPort(DiscoverResponse boundary, List<Sighting> beyond) {
    Port port = new Port(beyond.get(0));
    for (Sighting device : beyond) {
      port.addresses.add(device.address());
      if (!device.isExpander()) {
        port.endDevices.add(device.address());
        port.hasInitiator |= device.isInitiator();
      }
    }
    for (SasAddress address : port.addresses) {
      portsByAddress.put(address, port);
      meanings.put(address, address);
    }
    meanings.putAll(port.attached.address(), port.addresses);
    if (boundary.virtualPhy()) {
      meanings.putAll(boundary.sasAddress(), port.addresses);
    }
    ports.add(port);
    return port;
  }

  private Set<SasAddress> meaningOf(Set<SasAddress> device, ZoneSurvey survey) {
    Set<SasAddress> found =
        device.stream()
            .flatMap(address -> meanings.get(address).stream())
            .collect(toImmutableSet());
    boolean isAttached =
        found.stream()
            .flatMap(address -> portsByAddress.get(address).stream())
            .anyMatch(port -> !port.phys.isEmpty());
    if (!isAttached && complete && device.stream().noneMatch(survey::isMember)) {
      throw ZoneRequests.failure(
          requests.namesOf(device)
              + " is not attached behind a zoning expander; cable it and let the domain settle, or leave it out");
    }
    return found;
  }

  private void findPartners(Port port, SetMultimap<SasAddress, SasAddress> allowed) {
    Set<SasAddress> wanted = new LinkedHashSet<>();
    port.addresses.forEach(
        address -> wanted.addAll(Sets.difference(allowed.get(address), port.addresses)));
    for (SasAddress device : port.endDevices) {
      Set<SasAddress> unmeant = Sets.difference(wanted, allowed.get(device));
      if (!unmeant.isEmpty()) {
        throw ZoneRequests.failure(
            "%s would get access to %s too, since all behind %s, which cannot be zoned, share one zone group; allow that, or cable them apart"
                .formatted(
                    requests.nameOf(device),
                    requests.namesOf(unmeant),
                    requests.nameOf(port.attached.address())));
      }
    }
    wanted.forEach(address -> port.partners.addAll(portsByAddress.get(address)));
  }
}
