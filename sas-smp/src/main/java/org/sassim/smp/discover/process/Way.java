package org.sassim.smp.discover.process;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.topology.Attachment;

/**
 * How the origin reaches an address.
 *
 * @param phys the phys of the origin's port
 * @param subtractive whether that port has no table-routed phy, but a subtractive one
 * @param level one for an attached device
 * @param rate the fastest connection rate
 * @param width how many connections of that rate fit through the narrowest port beyond the origin
 * @param zoneGroup empty unless the port is inside a ZPSDS, and the address has one group
 */
record Way(
    ImmutableSet<Integer> phys,
    boolean subtractive,
    int level,
    LinkRate rate,
    int width,
    OptionalInt zoneGroup) {
  /** The shortest way wins, so expanders agree on routes even while a loop exists. */
  static final Comparator<Way> BEST_FIRST =
      Comparator.comparingInt(Way::level)
          .thenComparing(Way::subtractive)
          .thenComparingInt(Way::firstPhy);

  /** The ways to all that is attached to a node, but its parent. */
  static Map<SasAddress, Way> beyond(Node node) {
    Map<SasAddress, List<PhyState>> ports = portsAmong(node.phys(), node);
    Map<SasAddress, Way> ways = new LinkedHashMap<>();
    if (node.parent == null) {
      ports.forEach((address, lanes) -> ways.put(address, through(lanes)));
      return ways;
    }
    List<Node> path = Lists.reverse(node.path().toList());
    Way toPort = through(path.get(0).uplink());
    LinkRate rate =
        path.stream().map(hop -> fastest(hop.uplink())).reduce(toPort.rate, Comparators::min);
    // All beyond the edge of a ZPSDS has the zone group of the phy at that edge (4.9.3.1).
    Optional<List<PhyState>> edge =
        path.stream().map(Node::uplink).filter(lanes -> !PhyState.anyIsInside(lanes)).findFirst();
    boolean zoned = PhyState.anyIsInside(path.get(0).uplink());
    ports.forEach(
        (address, lanes) -> {
          LinkRate slowest = Comparators.min(rate, fastest(lanes));
          int width = logicalLinks(lanes, slowest);
          for (Node hop : path.subList(1, path.size())) {
            width = Math.min(width, logicalLinks(hop.uplink(), slowest));
          }
          ways.put(
              address,
              new Way(
                  toPort.phys,
                  toPort.subtractive,
                  node.level + 1,
                  slowest,
                  width,
                  zoned ? zoneGroupOf(edge.orElse(lanes)) : OptionalInt.empty()));
        });
    return ways;
  }

  /** Groups phys of a node by the attached address, and leaves out those to its parent. */
  static Map<SasAddress, List<PhyState>> portsAmong(List<PhyState> phys, Node node) {
    Map<SasAddress, List<PhyState>> ports = new LinkedHashMap<>();
    for (PhyState phy : phys) {
      if (phy.attached() != null && (node.parent == null || !phy.leadsTo(node.parent.address))) {
        ports.computeIfAbsent(phy.far().sasAddress(), unused -> new ArrayList<>(1)).add(phy);
      }
    }
    return ports;
  }

  /** The way to what is attached to these phys of the origin. */
  static Way through(List<PhyState> lanes) {
    // No streams: this runs for every port of the origin whenever one of them changes.
    boolean subtractive = false;
    boolean table = false;
    for (PhyState lane : lanes) {
      subtractive |= lane.routing() == RoutingAttribute.SUBTRACTIVE;
      table |= lane.routing() == RoutingAttribute.TABLE;
    }
    return new Way(
        ImmutableSet.copyOf(Lists.transform(lanes, PhyState::identifier)),
        subtractive && !table,
        1,
        fastest(lanes),
        logicalLinks(lanes, LinkRate.G1),
        OptionalInt.empty());
  }

  int firstPhy() {
    return phys.iterator().next();
  }

  /**
   * A phy inside a ZPSDS is in zone group 1 (4.9.3.1). Lanes that disagree are left to their own
   * expander, which judges each by its group.
   */
  private static OptionalInt zoneGroupOf(List<PhyState> lanes) {
    if (PhyState.anyIsInside(lanes)) {
      return OptionalInt.of(1);
    }
    return SplitPort.isSplit(lanes)
        ? OptionalInt.empty()
        : OptionalInt.of(lanes.get(0).zoneGroup());
  }

  /** An expander gives a request a link that is fast enough, if the port has one. */
  private static LinkRate fastest(List<PhyState> lanes) {
    LinkRate fastest = LinkRate.G1;
    for (PhyState lane : lanes) {
      fastest = Comparators.max(fastest, lane.far().logicalRate());
    }
    return fastest;
  }

  /** How many logical links of a port are fast enough for a rate. A multiplexed phy has two. */
  private static int logicalLinks(List<PhyState> lanes, LinkRate rate) {
    int count = 0;
    for (PhyState lane : lanes) {
      Attachment far = lane.far();
      if (!rate.isFasterThan(far.logicalRate())) {
        count += far.physicalRate().isFasterThan(far.logicalRate()) ? 2 : 1;
      }
    }
    return count;
  }
}
