package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.SelfConfigurationStatus;
import org.sassim.smp.discover.ExpanderContext;

/**
 * Turns what is discovered into an expander's routes, SELF CONFIGURING bit and statuses (4.7.2).
 */
final class ExpanderRole implements DiscoverRole {
  private static final int ROUTE_TABLE_FULL = 0x03;

  private final ExpanderContext context;

  /** The addresses that found no room, oldest first. */
  private final Map<SasAddress, Way> unrouted = new LinkedHashMap<>();

  /** The entries that only give a zone group, and so make way for others (4.9.3.4). */
  private final Map<SasAddress, Way> dispensable = new LinkedHashMap<>();

  private Map<Integer, PortProcess> portsByPhy = Map.of();
  private final Set<PortProcess> configuring = new LinkedHashSet<>();

  /** The ports that have configured since the bit was set. It is clear while there is none. */
  private final Set<PortProcess> configured = new LinkedHashSet<>();

  /** Whether the Broadcast that ends the configuring spares no port. */
  private boolean mustTellAll;

  ExpanderRole(ExpanderContext context) {
    this.context = context;
  }

  @Override
  public Interest interestIn(List<PhyState> lanes) {
    if (lanes.stream().anyMatch(lane -> lane.routing() == RoutingAttribute.TABLE)) {
      return Interest.ROUTES;
    }
    if (lanes.stream().noneMatch(lane -> lane.routing() == RoutingAttribute.SUBTRACTIVE)) {
      return Interest.NONE;
    }
    if (PhyState.anyIsInside(lanes)) {
      return Interest.ROUTES;
    }
    return context.configuresOthers() ? Interest.UNLESS_MANAGED : Interest.NONE;
  }

  @Override
  public boolean configuresOthers() {
    return context.configuresOthers();
  }

  @Override
  public boolean ignoresZoneGroups() {
    return true;
  }

  @Override
  public boolean waitsForDevices() {
    return false;
  }

  @Override
  public void attachmentsChanged(Collection<PortProcess> ports) {
    Map<Integer, PortProcess> before = portsByPhy;
    portsByPhy = new TreeMap<>();
    for (PortProcess port : ports) {
      port.first().uplink().forEach(lane -> portsByPhy.put(lane.identifier(), port));
      if (!before.containsValue(port) && interestIn(port.first().uplink()) == Interest.ROUTES) {
        beginConfiguring(port);
      }
    }
    Sets.difference(before.keySet(), portsByPhy.keySet())
        .forEach(phy -> context.setLevelsCompleted(phy, 0));
    configuring.retainAll(ports);
    routeTheUnrouted();
    endConfiguringIfDone();
  }

  @Override
  public void wayChanged(SasAddress address, @Nullable Way old, @Nullable Way way) {
    boolean wasUnrouted = unrouted.remove(address) != null;
    dispensable.remove(address);
    if (old != null && !old.subtractive() && (way == null || !way.phys().equals(old.phys()))) {
      // A route that goes is a change too, of which a neighbour's NarrowPass must hear.
      PortProcess former = portsByPhy.get(old.firstPhy());
      if (old.level() > 1 && former != null && former.isRunning()) {
        beginConfiguring(former);
      }
    }
    if (way == null || way.level() == 1) {
      context.removeRoute(address);
      return;
    }
    PortProcess port = portsByPhy.get(way.firstPhy());
    if (port != null && !port.isRunning()) {
      // The better way is gone. Zoning may hide that from those who gave up on the address.
      port.changeReported();
    }
    if (port != null && port.isRunning()) {
      beginConfiguring(port);
    }
    if (way.subtractive() && way.zoneGroup().isEmpty()) {
      // The port is explored because of a loop, whose other expanders must now check their routes.
      mustTellAll = !configured.isEmpty();
      context.removeRoute(address);
    } else if (!route(address, way)) {
      unrouted.put(address, way);
      if (!way.subtractive() && !wasUnrouted) {
        context.log(new SelfConfigurationStatus(ROUTE_TABLE_FULL, true, way.firstPhy(), address));
      }
    }
  }

  @Override
  public void setbackMet(Node expander, Setback setback, boolean isFinal) {
    Node first = Streams.findLast(expander.path()).orElseThrow();
    context.log(
        new SelfConfigurationStatus(
            setback.statusType(), isFinal, first.uplink().get(0).identifier(), expander.address));
  }

  @Override
  public void passEnded(PortProcess port, boolean changed, Runnable then) {
    if (changed) {
      routeTheUnrouted();
      int levels = port.survey().levelsRead();
      port.first().uplink().forEach(lane -> context.setLevelsCompleted(lane.identifier(), levels));
    }
    if (configuring.contains(port)
        && port.survey().expanders().stream().noneMatch(ExpanderRole::isStillSought)) {
      configuring.remove(port);
    }
    endConfiguringIfDone();
    then.run();
  }

  private static boolean isStillSought(Node expander) {
    return expander.visits.isUnreachable() && !expander.visits.gaveUp();
  }

  private boolean route(SasAddress address, Way way) {
    if (context.setRoute(address, way.phys(), way.zoneGroup())) {
      if (way.subtractive()) {
        dispensable.put(address, way);
      }
      return true;
    }
    if (way.subtractive() || dispensable.isEmpty()) {
      return false;
    }
    SasAddress evicted = dispensable.keySet().iterator().next();
    unrouted.put(evicted, requireNonNull(dispensable.remove(evicted)));
    context.removeRoute(evicted);
    return route(address, way);
  }

  private void routeTheUnrouted() {
    ImmutableMap.copyOf(unrouted)
        .forEach(
            (address, way) -> {
              if (route(address, way)) {
                unrouted.remove(address);
              }
            });
  }

  private void beginConfiguring(PortProcess port) {
    if (configured.isEmpty()) {
      context.beginConfiguring();
    }
    configuring.add(port);
    configured.add(port);
  }

  /** If several ports were configured, each must hear of the others, so none is spared. */
  private void endConfiguringIfDone() {
    if (configuring.isEmpty() && !configured.isEmpty()) {
      Set<Integer> spared =
          mustTellAll || configured.size() > 1
              ? Set.of()
              : ImmutableSet.copyOf(Maps.filterValues(portsByPhy, configured::contains).keySet());
      configured.clear();
      mustTellAll = false;
      context.endConfiguring(spared);
    }
  }
}
