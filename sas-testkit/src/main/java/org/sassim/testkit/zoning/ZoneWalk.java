package org.sassim.testkit.zoning;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sassim.domain.Expander;
import org.sassim.link.SasAddress;
import org.sassim.smp.topology.Topology;

/** Follows the links from a port, through each expander as far as its zoning lets a request go. */
public final class ZoneWalk {
  /** A request that arrives at an expander's phy with a SOURCE ZONE GROUP. */
  private record Arrival(Topology.Phy phy, int claimedGroup) {}

  private final Map<SasAddress, ZoneRules> expanders = new LinkedHashMap<>();

  /** For each address, its phys and their far ends. */
  private final Map<SasAddress, Map<Integer, Topology.Phy>> lanes = new LinkedHashMap<>();

  public ZoneWalk(List<Expander> all, Topology cabled) {
    all.forEach(expander -> expanders.put(expander.sasAddress(), new ZoneRegisters(expander)));
    for (Topology.Link link : cabled.links()) {
      lanesOf(link.first().sasAddress()).put(link.first().identifier(), link.second());
      lanesOf(link.second().sasAddress()).put(link.second().identifier(), link.first());
    }
  }

  /** The addresses to which zoning lets some lane of a port through, and the port's own. */
  public Set<SasAddress> reachedFrom(SasAddress port) {
    Set<SasAddress> reached = new LinkedHashSet<>(List.of(port));
    Set<Arrival> followed = new LinkedHashSet<>();
    Deque<Arrival> arrivals = new ArrayDeque<>();
    lanesOf(port).values().forEach(far -> arrivals.add(new Arrival(far, 0)));
    while (!arrivals.isEmpty()) {
      Arrival arrival = arrivals.remove();
      reached.add(arrival.phy.sasAddress());
      ZoneRules rules = expanders.get(arrival.phy.sasAddress());
      if (rules != null && followed.add(arrival)) {
        arrivals.addAll(onwardFrom(arrival, rules));
      }
    }
    return reached;
  }

  private List<Arrival> onwardFrom(Arrival arrival, ZoneRules rules) {
    Map<Integer, Topology.Phy> exits = lanesOf(arrival.phy.sasAddress());
    SasAddress sender = requireNonNull(exits.get(arrival.phy.identifier())).sasAddress();
    int source = rules.sourceGroup(arrival.phy.identifier(), arrival.claimedGroup);
    Set<SasAddress> neighboursInside =
        exits.entrySet().stream()
            .filter(exit -> rules.isInside(exit.getKey()))
            .map(exit -> exit.getValue().sasAddress())
            .collect(toImmutableSet());
    List<Arrival> onward = new ArrayList<>();
    exits.forEach(
        (phy, far) -> {
          boolean inside = rules.isInside(phy);
          // A request never turns back, nor leaves the ZPSDS by a port that has a lane inside it.
          if (!far.sasAddress().equals(sender)
              && inside == neighboursInside.contains(far.sasAddress())
              && rules.hasAccess(source, rules.groupOf(phy))) {
            onward.add(new Arrival(far, inside ? source : 0));
          }
        });
    return onward;
  }

  private Map<Integer, Topology.Phy> lanesOf(SasAddress address) {
    return lanes.computeIfAbsent(address, key -> new LinkedHashMap<>());
  }
}
