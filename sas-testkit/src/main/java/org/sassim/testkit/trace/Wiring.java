package org.sassim.testkit.trace;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.SasDisk;
import org.sassim.phy.LinkRate;

/** The devices of a domain and what joins them, as they are now. */
final class Wiring {
  /**
   * The physical links between two devices that are alike.
   *
   * @param state the rate, or why there is none
   * @param zones the zone groups at both ends, where an expander has zoning enabled
   */
  record Bundle(Device from, Device to, String state, boolean up, String zones) {}

  private final Domain domain;
  private final Map<String, Device> byName = new LinkedHashMap<>();

  Wiring(Domain domain) {
    this.domain = domain;
  }

  /** Such as {@code expander} or {@code SAS disk}. */
  static String kindOf(Device device) {
    if (device instanceof Initiator) {
      return "initiator";
    } else if (device instanceof Expander) {
      return "expander";
    } else if (device instanceof SasDisk) {
      return "SAS disk";
    }
    return device instanceof Disk ? "SATA disk" : "end device";
  }

  Optional<Device> device(String name) {
    if (!byName.containsKey(name)) {
      domain.devices().forEach(device -> byName.put(device.name(), device));
    }
    return Optional.ofNullable(byName.get(name));
  }

  boolean isExpander(String name) {
    return device(name).orElse(null) instanceof Expander;
  }

  Optional<Phy> phyAt(Place place) {
    return device(place.device())
        .filter(device -> place.phy() >= 0 && place.phy() < device.phys().size())
        .map(device -> device.phy(place.phy()));
  }

  /** Whether this is the virtual phy that leads to an expander's enclosure. */
  boolean leadsToEnclosure(Place place) {
    return phyAt(place)
        .filter(
            phy ->
                phy.device() instanceof Expander expander
                    && expander.hasEnclosure()
                    && expander.enclosure().virtualPhy().equals(phy))
        .isPresent();
  }

  /** The logical phy at the other end of the cable. */
  Optional<Place> peerOf(Place place) {
    return phyAt(place).flatMap(Phy::peer).map(peer -> Place.of(peer, place.logicalLink()));
  }

  /**
   * Each bundle with the phys at its {@code from} end, which is the device that was added first.
   */
  Map<Bundle, List<Phy>> bundles() {
    Map<Bundle, List<Phy>> bundles = new LinkedHashMap<>();
    Set<Phy> farEnds = new LinkedHashSet<>();
    for (Device device : domain.devices()) {
      for (Phy phy : device.phys()) {
        if (phy.peer().isPresent() && !farEnds.contains(phy)) {
          Phy peer = phy.peer().get();
          farEnds.add(peer);
          bundles.computeIfAbsent(bundleOf(phy, peer), bundle -> new ArrayList<>()).add(phy);
        }
      }
    }
    return bundles;
  }

  /** Such as {@code x4, 6 Gbps}. */
  static String label(Bundle bundle, List<Phy> phys) {
    return "x" + phys.size() + ", " + bundle.state();
  }

  static String nearPhys(List<Phy> phys) {
    return Wording.ranges(phys.stream().map(Phy::identifier).toList());
  }

  static String farPhys(List<Phy> phys) {
    return nearPhys(phys.stream().flatMap(phy -> phy.peer().stream()).toList());
  }

  private static Bundle bundleOf(Phy phy, Phy peer) {
    boolean plugged = phy.cable().orElseThrow().isPlugged();
    Optional<LinkRate> rate =
        phy.physicalRate()
            .linkRate()
            .filter(own -> plugged && peer.physicalRate() == phy.physicalRate());
    String multiplexed = phy.logicalRate() == phy.physicalRate() ? "" : " multiplexed";
    String state = rate.map(known -> known + multiplexed).orElse(plugged ? "down" : "unplugged");
    String zones =
        Stream.of(phy, peer).flatMap(end -> zoneOf(end).stream()).distinct().collect(joining(", "));
    return new Bundle(phy.device(), peer.device(), state, rate.isPresent(), zones);
  }

  private static Optional<String> zoneOf(Phy phy) {
    OptionalInt group =
        phy.device() instanceof Expander expander
            ? expander.zoneGroup(phy.identifier())
            : OptionalInt.empty();
    return group.stream().mapToObj(number -> "zone group " + number).findFirst();
  }
}
