package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.topology.Topology;

/**
 * An expander as it was last read, or the device that discovers. Nodes form a tree below that
 * device, the origin, and outlast a pass, so that an unchanged expander is not read again.
 */
final class Node {
  final SasAddress address;
  final @Nullable Node parent;

  /** Zero for the origin, one for an expander attached to it. */
  final int level;

  final Visits visits = new Visits();

  /** The setbacks of the configuration subprocess. */
  final Visits writes = new Visits();

  final SilentSataDevices silentSata = new SilentSataDevices(this);

  /** The entries that the configuration subprocess knows this expander to have, by phy. */
  final Map<Integer, List<SasAddress>> written = new TreeMap<>();

  /** Also those that zoning hides. Only an initiator looks for them. */
  List<SplitPort> splitPorts = List.of();

  private Map<SasAddress, Node> children = Map.of();
  private List<PhyState> phys = List.of();
  private List<PhyState> uplink = List.of();
  private @Nullable ReportGeneralResponse general;
  private long revision;
  private boolean isExpander = true;
  private boolean tableToTable;
  private boolean hasSeveralSubtractivePorts;

  private Node(SasAddress address, @Nullable Node parent) {
    this.address = address;
    this.parent = parent;
    this.level = parent == null ? 0 : parent.level + 1;
  }

  static Node origin(Topology.Device device, boolean tableToTable) {
    Node origin = new Node(device.sasAddress(), null);
    origin.isExpander = device.type().isExpander();
    origin.tableToTable = tableToTable;
    return origin;
  }

  /** The phys by identifier; none before they are read. */
  List<PhyState> phys() {
    return phys;
  }

  /** The phys of the parent that are attached to this expander. */
  List<PhyState> uplink() {
    return uplink;
  }

  /** The attached expanders but the parent, in phy order. */
  Collection<Node> children() {
    return children.values();
  }

  /** The phy that a neighbour's phy says it is attached to. Vacant if it is not known. */
  PhyState farEndOf(PhyState neighbour) {
    int identifier = neighbour.far().phy();
    return identifier < phys.size() ? phys.get(identifier) : PhyState.vacant(identifier);
  }

  List<PhyState> physTo(SasAddress other) {
    return phys.stream().filter(phy -> phy.leadsTo(other)).toList();
  }

  Optional<ReportGeneralResponse> general() {
    return Optional.ofNullable(general);
  }

  /** Moves with all that a {@link Survey} from this expander depends on. */
  long revision() {
    return revision;
  }

  boolean isExpander() {
    return isExpander;
  }

  boolean supportsTableToTable() {
    return tableToTable;
  }

  boolean hasSeveralSubtractivePorts() {
    return hasSeveralSubtractivePorts;
  }

  boolean isExternallyConfigurable() {
    return general != null && general.externallyConfigurableRouteTable();
  }

  boolean configuresOthers() {
    return general != null && general.configuresOthers();
  }

  /** This node, its parent, and so on up to the expander of level one. */
  Stream<Node> path() {
    return Stream.iterate(this, node -> node.parent != null, node -> requireNonNull(node.parent));
  }

  /** A request in the form that this expander takes. */
  <R extends SmpResponse> SmpRequest<R> inItsFormat(SmpRequest<R> request) {
    return general != null && general.longResponse() ? request : request.legacy();
  }

  void setGeneral(ReportGeneralResponse response) {
    if (tableToTable != response.tableToTableSupported()
        || isExternallyConfigurable() != response.externallyConfigurableRouteTable()) {
      revise();
    }
    general = response;
    tableToTable = response.tableToTableSupported();
  }

  /** Takes fresh states of all phys, and returns whether they differ from the last. */
  boolean setPhys(List<PhyState> fresh, Duration now) {
    List<PhyState> earlier = phys;
    List<PhyState> present = new ArrayList<>(fresh.size());
    for (PhyState phy : fresh) {
      PhyState before = phy.identifier() < earlier.size() ? earlier.get(phy.identifier()) : null;
      PhyState after = before == null ? phy : phy.after(before, now);
      // What has not changed stays the same object, which later comparisons see at once.
      present.add(after.equals(before) ? before : after);
    }
    if (present.equals(earlier)) {
      return false;
    }
    phys = Collections.unmodifiableList(present);
    hasSeveralSubtractivePorts =
        phys.stream()
                .filter(
                    phy -> phy.leadsToExpander() && phy.routing() == RoutingAttribute.SUBTRACTIVE)
                .map(phy -> phy.far().sasAddress())
                .distinct()
                .count()
            > 1;
    regroupChildren();
    revise();
    return true;
  }

  /** Since when the longest-held device has been kept through a reset. */
  Optional<Duration> holdingSince() {
    return phys.stream()
        .filter(phy -> phy.heldSince() != null)
        .map(phy -> requireNonNull(phy.heldSince()))
        .min(Comparator.naturalOrder());
  }

  /** When a pass must come by, even without a Broadcast. */
  Optional<Duration> nextLook() {
    Optional<Duration> write = writes.nextLook();
    return visits
        .nextLook()
        .map(visit -> Comparators.min(visit, write.orElse(visit)))
        .or(() -> write);
  }

  /** Keeps the view of this expander and those beyond, but trusts none of it. */
  void distrust() {
    visits.forget();
    writes.forget();
    written.clear();
    children.values().forEach(Node::distrust);
  }

  private void revise() {
    for (Node node = this; node.parent != null; node = node.parent) {
      node.revision++;
    }
  }

  private void regroupChildren() {
    Map<SasAddress, List<PhyState>> ports = new LinkedHashMap<>();
    for (PhyState phy : phys) {
      if (phy.leadsToExpander() && (parent == null || !phy.leadsTo(parent.address))) {
        ports.computeIfAbsent(phy.far().sasAddress(), unused -> new ArrayList<>()).add(phy);
      }
    }
    Map<SasAddress, Node> earlier = children;
    children = new LinkedHashMap<>();
    ports.forEach(
        (attached, lanes) -> {
          Node child =
              Objects.requireNonNullElseGet(earlier.get(attached), () -> new Node(attached, this));
          child.setUplink(lanes);
          children.put(attached, child);
        });
  }

  /** Unless a link stayed up, the expander may have lost power, and with it counts and routes. */
  private void setUplink(List<PhyState> lanes) {
    boolean stayedUp =
        lanes.stream()
            .anyMatch(
                lane ->
                    uplink.stream()
                        .anyMatch(
                            old ->
                                old.identifier() == lane.identifier()
                                    && old.changeCount() == lane.changeCount()));
    uplink = List.copyOf(lanes);
    revision++;
    if (!stayedUp) {
      distrust();
    }
  }
}
