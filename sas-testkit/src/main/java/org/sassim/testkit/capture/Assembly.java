package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.MultimapBuilder;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sassim.domain.DeviceOptions;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.testkit.capture.EndDevices.Found;
import org.sassim.testkit.capture.EndDevices.Kind;
import org.sassim.testkit.capture.PhyEntry.Bit;
import org.sassim.testkit.capture.PhyEntry.State;

/** Adds the devices and cables of a capture to a domain, by the calls that any user has. */
final class Assembly {
  private static final ImmutableSet<Protocol> SSP = ImmutableSet.of(Protocol.SSP);

  /** Adapters have their phys in fours, one for each lane of a connector. */
  private static final int CONNECTOR_LANES = 4;

  private final Domain domain;
  private final Fabric fabric;
  private final List<Found> endDevices;
  private final Map<Dump, ExpanderGuess> expanders;
  private final Map<PhyEntry, LinkRate> farRates = new HashMap<>();

  Assembly(Domain domain, Fabric fabric, List<Found> endDevices, Notes notes) {
    this.domain = domain;
    this.fabric = fabric;
    this.endDevices = endDevices;
    expanders = Maps.toMap(fabric.expanders, dump -> new ExpanderGuess(dump, fabric, notes));
    for (Found device : endDevices) {
      LinkRate rate = maxRateOf(device);
      device.lanes.forEach(lane -> farRates.put(lane.entry(), rate));
    }
    for (Dump dump : fabric.expanders) {
      dump.phys(PhyEntry::isExpander)
          .forEach(entry -> farRates.put(entry, choicesOf(fabric.at(entry.address)).maxRate));
    }
  }

  static boolean hasPortSelector(PhyEntry entry) {
    return entry.state == State.PORT_SELECTOR
        || (entry.isSata() && entry.target.contains(Bit.PORT_SEL));
  }

  /** Builds the domain and powers it on, but does not run it. */
  void build() {
    Stream.of(Kind.HOST, Kind.OTHER)
        .flatMap(kind -> endDevices.stream().filter(device -> device.kind == kind))
        .forEach(this::addAdapter);
    expanders.forEach(
        (dump, choices) ->
            domain.addExpander(
                dump.name,
                fabric.physOf(dump),
                options ->
                    choices.choose(options, entry -> farRates.getOrDefault(entry, LinkRate.G3))));
    Map<PhyEntry, Phy> farEnds = new HashMap<>();
    for (Found device : endDevices) {
      if (device.kind == Kind.SAS_DISK) {
        addSasDisk(device);
      } else if (device.kind == Kind.SATA_DISK) {
        addSataDisk(device);
      }
      device.lanes.forEach(
          lane ->
              farEnds.put(
                  lane.entry(), domain.device(device.name).phy(phyOf(device, lane.entry()))));
    }
    for (Dump dump : fabric.expanders) {
      dump.phys(PhyEntry::isExpander)
          .forEach(entry -> farEnds.put(entry, phy(fabric.at(entry.address), entry.attachedPhy)));
    }
    fabric.expanders.forEach(dump -> connect(dump, farEnds));
    domain.powerOn();
    for (Dump dump : fabric.expanders) {
      dump.phys(entry -> entry.state == State.DISABLED)
          .forEach(entry -> phy(dump, entry.phy).disable());
    }
  }

  /** A device is taken to be slow only if a link of it is slower than the expander there. */
  private LinkRate maxRateOf(Found device) {
    boolean isSlow =
        device.lanes.stream()
            .anyMatch(
                lane ->
                    choicesOf(lane.expander())
                        .maxRate
                        .isFasterThan(PhyEntry.modelled(lane.entry().rate)));
    return isSlow
        ? PhyEntry.modelled(
            device.lanes.stream().mapToInt(lane -> lane.entry().rate).max().orElseThrow())
        : LinkRate.G3;
  }

  private void addAdapter(Found device) {
    ListMultimap<Long, Integer> ports = MultimapBuilder.linkedHashKeys().arrayListValues().build();
    device.lanes.forEach(lane -> ports.put(lane.entry().address, lane.entry().attachedPhy));
    int phys =
        Math.min(
            PhyEntry.HIGHEST_PHY + 1,
            (Collections.max(ports.values()) / CONNECTOR_LANES + 1) * CONNECTOR_LANES);
    long address = Collections.min(ports.keySet());
    boolean isTarget = device.first().target.contains(Bit.SSP);
    domain.addInitiator(
        device.name,
        phys,
        options -> {
          options.sasAddress(address);
          Maps.filterKeys(ports.asMap(), other -> other != address)
              .forEach(
                  (other, own) ->
                      options.phyAddress(
                          other, own.stream().mapToInt(Integer::intValue).sorted().toArray()));
          if (isTarget) {
            options.sspTarget();
          }
          chooseAsSeen(device, options, EnumSet.allOf(Protocol.class), isTarget ? SSP : Set.of());
          // The real hosts have left the loop as it is.
          if (fabric.hasLoop()) {
            options.withoutLoopBreaking();
          }
        });
  }

  private void addSasDisk(Found disk) {
    domain.addSasDisk(
        disk.name,
        options -> {
          options.sasAddress(disk.address);
          if (disk.portWidth > 1) {
            options.portWidth(disk.portWidth);
          }
          chooseAsSeen(disk, options, Set.of(), SSP);
        });
  }

  private void addSataDisk(Found disk) {
    PhyEntry entry = disk.first();
    domain.addSataDisk(
        disk.name,
        options -> {
          slowRateOf(disk).ifPresent(options::maxRate);
          if (entry.deviceName != 0) {
            options.worldWideName(entry.deviceName);
          }
          if (hasPortSelector(entry)) {
            options.portSelector();
          }
        });
  }

  /** Chooses the rate, and the protocols if they are not the usual ones. */
  private void chooseAsSeen(
      Found device,
      DeviceOptions<?> options,
      Set<Protocol> usualInitiator,
      Set<Protocol> usualTarget) {
    slowRateOf(device).ifPresent(options::maxRate);
    Set<Protocol> initiator = PhyEntry.protocols(device.first().initiator);
    Set<Protocol> target = PhyEntry.protocols(device.first().target);
    if (!initiator.equals(usualInitiator) || !target.equals(usualTarget)) {
      options.claims(initiator, target);
    }
  }

  private Optional<LinkRate> slowRateOf(Found device) {
    return Optional.of(maxRateOf(device)).filter(LinkRate.G3::isFasterThan);
  }

  /** A port selector starts on its phy 0, so one that serves another host is cabled by phy 1. */
  private static int phyOf(Found device, PhyEntry entry) {
    return device.kind != Kind.SATA_DISK
        ? entry.attachedPhy
        : entry.state == State.PORT_SELECTOR ? 1 : 0;
  }

  /** Lanes that count up together at both ends make one cable. */
  private void connect(Dump dump, Map<PhyEntry, Phy> farEnds) {
    for (PhyEntry entry : dump.phys.values()) {
      Phy near = phy(dump, entry.phy);
      Phy far = farEnds.get(entry);
      if (far != null && near.cable().isEmpty()) {
        int lanes = 1;
        while (continues(dump.shown(entry.phy + lanes).map(farEnds::get), entry, far, lanes)) {
          lanes++;
        }
        domain.connect(near, far, lanes);
      }
    }
  }

  /** The two ports of a disk are two cables, even on neighbouring phys. */
  private static boolean continues(Optional<Phy> next, PhyEntry first, Phy far, int lanes) {
    return next.filter(
            phy ->
                phy.device().equals(far.device())
                    && phy.identifier() == far.identifier() + lanes
                    && phy.sasAddress().toLong() == first.address)
        .isPresent();
  }

  private Phy phy(Dump dump, int identifier) {
    return domain.device(dump.name).phy(identifier);
  }

  private ExpanderGuess choicesOf(Dump dump) {
    return requireNonNull(expanders.get(dump));
  }
}
