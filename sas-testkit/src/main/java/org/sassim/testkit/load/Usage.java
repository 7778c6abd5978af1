package org.sassim.testkit.load;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sassim.domain.Device;
import org.sassim.domain.Disk;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.access.BusyTimes;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.kernel.Ticks;

/**
 * How busy the links, media and hosts were during a measurement, each as a share from 0 to 1.
 *
 * @param cables by the text of each
 * @param media by the name of each loaded disk
 * @param processors by the name of each loading host
 */
record Usage(
    List<Link> links,
    Map<String, Double> cables,
    Map<String, Double> media,
    Map<String, Double> processors) {

  /**
   * All lanes between two ports.
   *
   * @param connected the share of the lanes' time in connections
   * @param taken the share in which they were not free, which includes waits for a path
   */
  record Link(String name, double connected, double taken) {}

  /** Reads a domain's counters at the start and at the end of a measurement. */
  static final class Meter {
    private final Domain domain;
    private final BusyTimes times = DomainAccess.get().busyTimes();

    /** For each phy, disk and host, its two counters: at the end less at the start. */
    private final Map<Object, long[]> ticks = new LinkedHashMap<>();

    /** The logical links of each phy that had a link at either time. */
    private final Map<Phy, Integer> logicalLinks = new LinkedHashMap<>();

    /** The far end of each phy, which a removed cable no longer tells. */
    private final Map<Phy, Phy> peers = new LinkedHashMap<>();

    private final Map<Phy, String> cables = new LinkedHashMap<>();

    Meter(Domain domain) {
      this.domain = domain;
    }

    void begin() {
      read(-1);
    }

    void end() {
      read(1);
    }

    Usage usage(List<Flow> flows, Duration length) {
      double span = (double) Ticks.of(length);
      Map<String, Double> media = new LinkedHashMap<>();
      Map<String, Double> processors = new LinkedHashMap<>();
      for (Flow flow : flows) {
        processors.put(flow.host.name(), Math.min(1, ticksOf(flow.host, 0) / span));
        if (Region.deviceOf(flow.target) instanceof Disk disk) {
          media.put(disk.name(), Math.min(1, Math.max(ticksOf(disk, 0), ticksOf(disk, 1)) / span));
        }
      }
      ListMultimap<List<Object>, Phy> byPorts = LinkedListMultimap.create();
      ListMultimap<String, Phy> byCable = LinkedListMultimap.create();
      Set<Phy> farEnds = new HashSet<>();
      peers.forEach(
          (phy, peer) -> {
            if (!farEnds.contains(phy) && (logicalLinks.containsKey(phy) || lane(phy, 0) > 0)) {
              farEnds.add(peer);
              byPorts.put(List.of(portOf(phy), portOf(peer)), phy);
              byCable.put(requireNonNull(cables.get(phy)), phy);
            }
          });
      return new Usage(
          Multimaps.asMap(byPorts).values().stream()
              .map(lanes -> new Link(nameOf(lanes), share(lanes, 0, span), share(lanes, 1, span)))
              .toList(),
          Maps.toMap(byCable.keySet(), cable -> share(byCable.get(cable), 0, span)),
          media,
          processors);
    }

    private void read(int sign) {
      for (Device device : domain.devices()) {
        if (device instanceof Disk disk) {
          add(disk, sign, times.accessing(disk), times.transferring(disk));
        } else if (device instanceof Initiator host) {
          add(host, sign, times.processing(host), 0);
        }
        for (Phy phy : device.phys()) {
          add(phy, sign, times.connected(phy), times.taken(phy));
          phy.peer().ifPresent(peer -> peers.put(phy, peer));
          phy.cable().ifPresent(cable -> cables.put(phy, cable.toString()));
          if (phy.physicalRate().linkRate().isPresent()) {
            logicalLinks.put(phy, phy.logicalRate() == phy.physicalRate() ? 1 : 2);
          }
        }
      }
    }

    private void add(Object part, int sign, long first, long second) {
      long[] own = ticks.computeIfAbsent(part, unused -> new long[2]);
      own[0] += sign * first;
      own[1] += sign * second;
    }

    private long ticksOf(Object part, int counter) {
      long[] own = ticks.get(part);
      return own == null ? 0 : own[counter];
    }

    /** The two ends differ by the cable's delay, and a host's phy counts nothing on a SATA link. */
    private double lane(Phy phy, int counter) {
      long most = Math.max(ticksOf(phy, counter), ticksOf(peerOf(phy), counter));
      return (double) most / logicalLinks.getOrDefault(phy, 1);
    }

    private double share(List<Phy> lanes, int counter, double span) {
      return Math.min(
          1, lanes.stream().mapToDouble(phy -> lane(phy, counter)).average().orElse(0) / span);
    }

    private Phy peerOf(Phy phy) {
      return requireNonNull(peers.get(phy));
    }

    private static List<Object> portOf(Phy phy) {
      return List.of(phy.device(), phy.sasAddress());
    }

    /** Such as {@code host phy 0 to jbod phy 0, x4}. */
    private String nameOf(List<Phy> lanes) {
      return lanes.get(0) + " to " + peerOf(lanes.get(0)) + ", x" + lanes.size();
    }
  }
}
