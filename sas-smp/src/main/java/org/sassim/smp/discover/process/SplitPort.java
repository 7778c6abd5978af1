package org.sassim.smp.discover.process;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import com.google.common.collect.Lists;
import java.util.LinkedHashMap;
import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.smp.topology.TopologyProblem;

/**
 * An expander port whose phys are in different zone groups, although 4.9.1 demands one. Whether a
 * request from that port is permitted then depends on the lane that it happens to take.
 *
 * @param zoneGroups the group of each of the phys
 */
record SplitPort(SasAddress attached, List<Integer> phys, List<Integer> zoneGroups) {
  /** Finds them among all the phys of an expander. */
  static List<SplitPort> among(List<PhyState> phys) {
    return phys.stream()
        .filter(phy -> phy.attached() != null)
        .collect(groupingBy(phy -> phy.far().sasAddress(), LinkedHashMap::new, toList()))
        .values()
        .stream()
        .filter(SplitPort::isSplit)
        .map(
            lanes ->
                new SplitPort(
                    lanes.get(0).far().sasAddress(),
                    List.copyOf(Lists.transform(lanes, PhyState::identifier)),
                    List.copyOf(Lists.transform(lanes, PhyState::zoneGroup))))
        .toList();
  }

  static boolean isSplit(List<PhyState> lanes) {
    return lanes.stream().anyMatch(lane -> lane.zoneGroup() != lanes.get(0).zoneGroup());
  }

  TopologyProblem asProblemOf(SasAddress expander) {
    return TopologyProblem.of(
        TopologyProblem.Kind.PORT_IN_SEVERAL_ZONE_GROUPS,
        expander,
        phys,
        attached,
        "its phys are in zone groups %s; give them one group, or an address for each group"
            .formatted(zoneGroups.stream().map(String::valueOf).collect(joining(", "))));
  }
}
