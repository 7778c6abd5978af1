package org.sassim.smp.discover.process;

import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.DiscoveryContext;
import org.sassim.smp.discover.ExpanderContext;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.smp.topology.Attachment;

/** The library's own {@link Discovery}: watches the device's phys, and explores port by port. */
public final class DiscoverProcess implements Discovery {

  private final DiscoveryContext context;
  private final Node origin;
  private final DiscoverRole role;
  private final boolean optimizesRouteTables;
  private final Ways ways;
  private final Ways.Offer attached;
  private final Map<SasAddress, PortProcess> ports = new LinkedHashMap<>();
  private final List<PhyState> phys = new ArrayList<>();
  private final Set<Integer> stalePhys = new TreeSet<>();
  private boolean refreshIsDue;
  private final NavigableSet<Duration> plannedLooks = new TreeSet<>();
  private boolean hasNewProblem;
  private boolean suspectsLoop;

  private DiscoverProcess(
      DiscoveryContext context, Node origin, DiscoverRole role, boolean optimizesRouteTables) {
    this.context = context;
    this.origin = origin;
    this.role = role;
    this.optimizesRouteTables = optimizesRouteTables;
    ways = new Ways(role);
    attached = ways.newOffer((address, old, fresh) -> {});
    IntStream.rangeClosed(0, Collections.max(context.phys()))
        .mapToObj(PhyState::vacant)
        .forEach(phys::add);
  }

  /** The process of an initiator. */
  public static Discovery of(InitiatorContext context, DiscoverySettings settings) {
    Node origin = Node.origin(context.device(), /* tableToTable= */ false);
    return new DiscoverProcess(
        context,
        origin,
        new InitiatorRole(context, origin, settings),
        settings.optimizesRouteTables());
  }

  /** The process of a self-configuring expander. */
  public static Discovery of(ExpanderContext context, DiscoverySettings settings) {
    Node origin = Node.origin(context.device(), context.tableToTableSupported());
    return new DiscoverProcess(
        context, origin, new ExpanderRole(context), settings.optimizesRouteTables());
  }

  @Override
  public void start() {
    origin.distrust();
    ports.values().forEach(PortProcess::lanesChanged);
    context.phys().forEach(this::phyChanged);
  }

  @Override
  public void phyChanged(int phy) {
    stalePhys.add(phy);
    if (!refreshIsDue) {
      refreshIsDue = true;
      context.scheduler().delay(Duration.ZERO).onSuccess(unused -> refresh());
    }
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    Attachment sender = phys.get(phy).attached();
    PortProcess port = sender == null ? null : ports.get(sender.sasAddress());
    if (port != null && asksForALook(type)) {
      port.changeReported();
    }
  }

  DiscoveryContext context() {
    return context;
  }

  DiscoverRole role() {
    return role;
  }

  Ways ways() {
    return ways;
  }

  boolean optimizesRouteTables() {
    return optimizesRouteTables;
  }

  /**
   * Finds an expander beyond any port, or the origin if that is one. It surveys when first asked.
   */
  Function<SasAddress, Optional<Node>> expanders() {
    Map<SasAddress, Node> all = new LinkedHashMap<>();
    return address -> {
      if (all.isEmpty()) {
        all.put(origin.address, origin);
        ports
            .values()
            .forEach(
                port ->
                    port.survey().expanders().forEach(node -> all.putIfAbsent(node.address, node)));
      }
      return Optional.ofNullable(all.get(address));
    };
  }

  /** A table that points towards an expander also holds what is beyond its other ports. */
  void portChanged(@Nullable PortProcess changed) {
    if (origin.isExpander()) {
      ports.values().stream()
          .filter(port -> port != changed && Way.through(port.first().uplink()).subtractive())
          .forEach(PortProcess::otherPortChanged);
    }
  }

  /**
   * Whether a {@link NarrowPass} may leave views stale. Only the addresses then count: an initiator
   * publishes the rest, loops need the levels, and others' tables need the order. A subtractive
   * port could hide a loop, in which two neighbours would each wait for the other's routes.
   */
  boolean allowsShortcuts() {
    return origin.isExpander()
        && !suspectsLoop
        && !ways.hasAlternatives()
        && origin.children().stream()
            .allMatch(
                first -> first.configuresOthers() && !Way.through(first.uplink()).subtractive());
  }

  /**
   * Whether a port is explored only for zone groups, of which an expander may hold any (4.9.3.4).
   */
  boolean wantsOnlyZoneGroups(Node first) {
    return origin.isExpander()
        && !suspectsLoop
        && first.configuresOthers()
        && PhyState.anyIsInside(first.uplink())
        && Way.through(first.uplink()).subtractive();
  }

  /** What to do with the port of these phys. */
  DiscoverRole.Interest interestIn(List<PhyState> lanes) {
    return suspectsLoop && Way.through(lanes).subtractive()
        ? DiscoverRole.Interest.ROUTES
        : role.interestIn(lanes);
  }

  /**
   * In a loop, an expander finds beyond a table-routed port even what is nearer by its subtractive
   * port. It sends requests the long way round, and a neighbour that knows better refuses them. So
   * it explores its subtractive port too, while it meets refusals or that port's own expander.
   */
  void checkForLoop() {
    List<Node> above =
        origin.children().stream()
            .filter(first -> Way.through(first.uplink()).subtractive())
            .toList();
    boolean suspects =
        !above.isEmpty()
            && (ports.values().stream().anyMatch(PortProcess::lacksAnswerByTableRouting)
                || above.stream().anyMatch(first -> ways.isOfferedByTableRouting(first.address)));
    if (suspects == suspectsLoop) {
      return;
    }
    suspectsLoop = suspects;
    Map<SasAddress, List<PhyState>> lanesBefore = lanesOfPorts();
    for (Node first : above) {
      if (role.interestIn(first.uplink()) != DiscoverRole.Interest.ROUTES) {
        Optional.ofNullable(ports.remove(first.address)).ifPresent(PortProcess::close);
        lanesBefore.remove(first.address);
        first.setPhys(List.of(), context.scheduler().now());
        first.distrust();
      }
    }
    regroupPorts(lanesBefore);
    role.attachmentsChanged(List.copyOf(ports.values()));
  }

  /** The reserved changes count as Broadcast (Change) (4.1.13), and 4.6.8 asks for the other. */
  private static boolean asksForALook(BroadcastType type) {
    return switch (type) {
      case CHANGE, RESERVED_CHANGE_0, RESERVED_CHANGE_1, EXPANDER -> true;
      default -> false;
    };
  }

  private void refresh() {
    refreshIsDue = false;
    for (int phy : stalePhys) {
      DiscoverResponse response = context.phy(phy);
      phys.set(phy, response.isAccepted() ? PhyState.of(response) : PhyState.vacant(phy));
    }
    stalePhys.clear();
    Map<SasAddress, List<PhyState>> lanesBefore = lanesOfPorts();
    Duration now = context.scheduler().now();
    boolean changed = origin.setPhys(phys, now);
    hasNewProblem = false;
    role.physRead(this::lookAgainAt, () -> hasNewProblem = true);
    if (changed || hasNewProblem) {
      attached.replace(Way.beyond(origin));
      regroupPorts(lanesBefore);
      role.attachmentsChanged(List.copyOf(ports.values()));
      portChanged(null);
      checkForLoop();
    }
    origin.holdingSince().ifPresent(since -> lookAgainAt(Patience.nextLook(since, now)));
  }

  private Map<SasAddress, List<PhyState>> lanesOfPorts() {
    return new LinkedHashMap<>(Maps.transformValues(ports, port -> port.first().uplink()));
  }

  private void regroupPorts(Map<SasAddress, List<PhyState>> lanesBefore) {
    Map<SasAddress, PortProcess> gone = new LinkedHashMap<>(ports);
    ports.clear();
    for (Node first : origin.children()) {
      if (interestIn(first.uplink()) != DiscoverRole.Interest.NONE) {
        PortProcess port =
            Objects.requireNonNullElseGet(
                gone.remove(first.address), () -> new PortProcess(this, first));
        ports.put(first.address, port);
        if (!first.uplink().equals(lanesBefore.get(first.address))) {
          port.lanesChanged();
        }
      }
    }
    gone.values().forEach(PortProcess::close);
  }

  /** A reset that fails ends without a word, and a silent SATA device says none. */
  private void lookAgainAt(Duration time) {
    if (plannedLooks.floor(time) == null) {
      plannedLooks.add(time);
      context
          .scheduler()
          .delay(time.minus(context.scheduler().now()))
          .onSuccess(
              unused -> {
                plannedLooks.remove(time);
                origin.phys().stream()
                    .filter(phy -> phy.heldSince() != null || origin.silentSata.concerns(phy))
                    .forEach(phy -> phyChanged(phy.identifier()));
              });
    }
  }
}
