package org.sassim.smp.topology;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;

/** The links of a topology as each device sees them. */
final class Neighbours {
  /** A physical link, from one of its ends. */
  record Lane(Topology.Phy near, Topology.Phy far, LinkRate rate) {}

  private final Map<SasAddress, List<Lane>> lanes = new LinkedHashMap<>();

  Neighbours(List<Topology.Link> links) {
    for (Topology.Link link : links) {
      add(new Lane(link.first(), link.second(), link.rate()));
      if (!link.first().sasAddress().equals(link.second().sasAddress())) {
        add(new Lane(link.second(), link.first(), link.rate()));
      }
    }
    lanes.values().forEach(list -> list.sort(Comparator.comparing(Lane::near)));
  }

  /** In the order of the device's phys. */
  List<Lane> of(SasAddress device) {
    return lanes.getOrDefault(device, List.of());
  }

  /** The same lanes, gathered by the device that they lead to. */
  Map<SasAddress, List<Lane>> portsOf(SasAddress device) {
    Map<SasAddress, List<Lane>> ports = new LinkedHashMap<>();
    for (Lane lane : of(device)) {
      ports.computeIfAbsent(lane.far().sasAddress(), far -> new ArrayList<>()).add(lane);
    }
    return ports;
  }

  private void add(Lane lane) {
    lanes.computeIfAbsent(lane.near().sasAddress(), near -> new ArrayList<>()).add(lane);
  }
}
