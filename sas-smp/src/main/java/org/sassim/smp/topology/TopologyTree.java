package org.sassim.smp.topology;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;

/** Prints a topology as a tree with columns, in ASCII so that every console shows it. */
final class TopologyTree {
  private static final ImmutableList<Protocol> PROTOCOL_ORDER =
      ImmutableList.of(Protocol.SSP, Protocol.STP, Protocol.SMP);

  /**
   * A device under its parent.
   *
   * @param again whether the device has its own branch elsewhere, as in a loop
   */
  private record Branch(SasAddress address, List<Neighbours.Lane> lanes, boolean again) {}

  private final Topology topology;
  private final Map<SasAddress, String> names;
  private final Neighbours neighbours;
  private final Map<SasAddress, List<Branch>> branches = new LinkedHashMap<>();
  private final Set<SasAddress> placed = new LinkedHashSet<>();
  private final List<List<String>> rows = new ArrayList<>();

  TopologyTree(Topology topology, Map<SasAddress, String> names) {
    this.topology = topology;
    this.names = names;
    neighbours = new Neighbours(topology.links());
  }

  String print(@Nullable SasAddress root) {
    if (root == null) {
      return "no devices";
    }
    addTree(root);
    // Parts with no link to the root read best from an initiator, or else from an expander.
    topology.devices().stream()
        .sorted(
            Comparator.comparing((Topology.Device device) -> !isHost(device))
                .thenComparing(device -> !device.type().isExpander()))
        .forEach(device -> addTree(device.sasAddress()));
    return Stream.concat(alignedRows(), topology.problems().stream().map(each -> "! " + each))
        .collect(joining("\n"));
  }

  static String role(Topology.Device device) {
    if (device.type().isExpander()) {
      return device.type() == DeviceType.FANOUT_EXPANDER ? "fanout expander" : "expander";
    }
    List<String> roles = new ArrayList<>();
    if (device.sata()) {
      roles.add("SATA device");
    }
    if (!device.initiators().isEmpty()) {
      roles.add(protocols(device.initiators()) + " initiator");
    }
    if (!device.targets().isEmpty()) {
      roles.add(protocols(device.targets()) + " target");
    }
    return roles.isEmpty() ? "end device" : String.join(", ", roles);
  }

  private void addTree(SasAddress root) {
    if (placed.add(root)) {
      grow(root);
      addRows(new Branch(root, List.of(), false), "", "");
    }
  }

  /** Places each device where a level-order traversal meets it first, and each link once. */
  private void grow(SasAddress root) {
    Deque<SasAddress> queue = new ArrayDeque<>(List.of(root));
    while (!queue.isEmpty()) {
      SasAddress parent = queue.removeFirst();
      List<Branch> children = new ArrayList<>();
      neighbours
          .portsOf(parent)
          .forEach(
              (child, lanes) -> {
                if (placed.add(child)) {
                  queue.addLast(child);
                  children.add(new Branch(child, lanes, false));
                } else if (!branches.containsKey(child)) {
                  children.add(new Branch(child, lanes, true));
                }
              });
      branches.put(parent, children);
    }
  }

  private void addRows(Branch branch, String lead, String indent) {
    SasAddress address = branch.address();
    rows.add(
        List.of(
            lead + TopologyWording.name(address, names),
            names.containsKey(address) ? address.toString() : "",
            branch.again() ? "(again)" : role(topology.device(address).orElseThrow()),
            widthAndRate(branch.lanes()),
            ends(branch.lanes())));
    List<Branch> children = branch.again() ? List.of() : requireNonNull(branches.get(address));
    for (int i = 0; i < children.size(); i++) {
      boolean last = i == children.size() - 1;
      addRows(children.get(i), indent + (last ? "`- " : "|- "), indent + (last ? "   " : "|  "));
    }
  }

  private Stream<String> alignedRows() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      // A row's last cell may overhang, so that the root's long role does not widen its column.
      int last = row.get(widths.length - 1).isEmpty() ? 2 : widths.length - 1;
      for (int column = 0; column < last; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .filter(column -> widths[column] > 0 || !row.get(column).isEmpty())
                    .mapToObj(column -> Strings.padEnd(row.get(column), widths[column], ' '))
                    .collect(joining("  "))
                    .stripTrailing());
  }

  private static String widthAndRate(List<Neighbours.Lane> lanes) {
    Map<LinkRate, Integer> widths = new TreeMap<>(Comparator.reverseOrder());
    lanes.forEach(lane -> widths.merge(lane.rate(), 1, Integer::sum));
    return widths.entrySet().stream()
        .map(each -> (lanes.size() > 1 ? "x" + each.getValue() + " " : "") + each.getKey())
        .collect(joining(" + "));
  }

  private static String ends(List<Neighbours.Lane> lanes) {
    if (lanes.isEmpty()) {
      return "";
    }
    return TopologyWording.phys(lanes.stream().map(lane -> lane.near().identifier()).toList())
        + " to "
        + TopologyWording.ranges(lanes.stream().map(lane -> lane.far().identifier()).toList());
  }

  private static String protocols(Set<Protocol> protocols) {
    return PROTOCOL_ORDER.stream()
        .filter(protocols::contains)
        .map(Enum::name)
        .collect(joining("/"));
  }

  private static boolean isHost(Topology.Device device) {
    return !device.type().isExpander() && !device.initiators().isEmpty();
  }
}
