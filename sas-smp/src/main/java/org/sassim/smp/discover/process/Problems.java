package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.sassim.link.SasAddress;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.topology.Topology;
import org.sassim.smp.topology.TopologyProblem;

/** Finds what is wrong beyond one port, apart from loops. What is mended is no longer found. */
final class Problems {
  private final Survey survey;
  private final boolean optimized;
  private final List<TopologyProblem> found = new ArrayList<>();

  /** The first expander on which each end device was met. */
  private final Map<SasAddress, Node> holders = new LinkedHashMap<>();

  private Problems(Survey survey, boolean optimized) {
    this.survey = survey;
    this.optimized = optimized;
  }

  static List<TopologyProblem> of(Survey survey, boolean optimized) {
    Problems problems = new Problems(survey, optimized);
    survey.open().forEach(problems::checkAddresses);
    for (Node expander : survey.expanders()) {
      problems.checkUplink(expander);
      problems.checkVisits(expander);
      problems.checkZoneGroups(expander);
      if (expander.isExternallyConfigurable()) {
        problems.checkPhyBasedTable(expander);
      } else {
        problems.checkExpanderBasedTable(expander);
      }
    }
    return problems.found;
  }

  private void checkUplink(Node expander) {
    Map<String, List<Integer>> faults = new LinkedHashMap<>();
    for (PhyState lane : expander.uplink()) {
      Attachments.fault(expander, lane)
          .ifPresent(
              fault ->
                  faults
                      .computeIfAbsent(fault, unused -> new ArrayList<>())
                      .add(lane.identifier()));
    }
    faults.forEach(
        (fault, phys) ->
            found.add(
                TopologyProblem.of(
                    TopologyProblem.Kind.ILLEGAL_ATTACHMENT,
                    requireNonNull(expander.parent).address,
                    phys,
                    expander.address,
                    fault)));
  }

  private void checkVisits(Node expander) {
    for (Visits visits : List.of(expander.visits, expander.writes)) {
      visits
          .setback()
          .filter(unused -> visits.gaveUp())
          .ifPresent(
              setback ->
                  found.add(
                      TopologyProblem.of(
                          setback.kind() == Setback.Kind.CONFIGURING
                              ? TopologyProblem.Kind.STILL_CONFIGURING
                              : TopologyProblem.Kind.UNREACHABLE_EXPANDER,
                          expander.address,
                          setback.reason())));
    }
    expander.silentSata.problem().ifPresent(found::add);
  }

  /**
   * Reports ports whose phys are in different zone groups. A port that zoning hides altogether is
   * left out, unless discovery came through it.
   */
  private void checkZoneGroups(Node expander) {
    for (SplitPort port : expander.splitPorts) {
      if (port.attached().equals(requireNonNull(expander.parent).address)
          || !expander.physTo(port.attached()).isEmpty()) {
        found.add(port.asProblemOf(expander.address));
      }
    }
  }

  private void checkAddresses(Node expander) {
    Set<Topology.Phy> farEnds = new TreeSet<>();
    for (PhyState phy : expander.phys()) {
      if (phy.attached() != null
          && (!farEnds.add(new Topology.Phy(phy.far().sasAddress(), phy.far().phy()))
              || isTaken(expander, phy))) {
        SasAddress address = phy.far().sasAddress();
        found.add(
            TopologyProblem.of(
                TopologyProblem.Kind.DUPLICATE_ADDRESS,
                expander.address,
                Lists.transform(expander.physTo(address), PhyState::identifier),
                address,
                "another port of this domain has the address " + address));
      }
    }
  }

  /** Whether the address attached to a phy was also met where this link cannot lead. */
  private boolean isTaken(Node expander, PhyState phy) {
    Optional<Node> namesake = survey.expander(phy.far().sasAddress());
    if (!phy.leadsToExpander()) {
      return namesake.isPresent()
          || holders.computeIfAbsent(phy.far().sasAddress(), unused -> expander) != expander;
    }
    return namesake
        .filter(far -> far != expander.parent && far.parent != expander)
        .map(far -> far.farEndOf(phy))
        .filter(
            far -> far.condition() != PhyState.Condition.VACANT && !far.leadsTo(expander.address))
        .isPresent();
  }

  private void checkPhyBasedTable(Node expander) {
    int indexes = expander.general().orElseThrow().expanderRouteIndexes();
    for (PhyState phy : expander.phys()) {
      if (!phy.leadsToExpander()) {
        continue;
      }
      RoutePlan plan = new RoutePlan(expander, phy, survey::expander, optimized);
      List<Integer> port =
          Lists.transform(expander.physTo(phy.far().sasAddress()), PhyState::identifier);
      List<SasAddress> entries = plan.entries();
      entries.stream()
          .skip(indexes)
          .filter(address -> !address.equals(SasAddress.NONE))
          .findFirst()
          .ifPresent(
              first ->
                  found.add(
                      TopologyProblem.of(
                          TopologyProblem.Kind.ROUTE_TABLE_FULL,
                          expander.address,
                          port,
                          first,
                          "needs " + entries.size() + " route indexes, but has " + indexes)));
      for (RoutePlan.Cut cut : plan.cuts()) {
        found.add(
            TopologyProblem.of(
                TopologyProblem.Kind.BEYOND_TABLE_TO_TABLE,
                expander.address,
                port,
                cut.far().address,
                "its route table ends at that expander, which is attached table-to-table"));
      }
    }
  }

  private void checkExpanderBasedTable(Node expander) {
    int capacity =
        expander.general().map(ReportGeneralResponse::maximumNumberOfRoutedSasAddresses).orElse(0);
    // SAS-1.1 reports no size, and a table with room for the whole domain needs no count.
    if (capacity == 0 || capacity >= holders.size() + survey.expanders().size()) {
      return;
    }
    int needed = addressesBeyondTablePhys(expander);
    if (needed > capacity) {
      found.add(
          TopologyProblem.of(
              TopologyProblem.Kind.ROUTE_TABLE_FULL,
              expander.address,
              "needs " + needed + " routed addresses, but has room for " + capacity));
    }
  }

  private int addressesBeyondTablePhys(Node owner) {
    Set<SasAddress> met = new LinkedHashSet<>(List.of(owner.address));
    Deque<Node> waiting = new ArrayDeque<>();
    for (PhyState phy : owner.phys()) {
      if (phy.attached() != null
          && met.add(phy.far().sasAddress())
          && phy.routing() == RoutingAttribute.TABLE) {
        survey.expander(phy.far().sasAddress()).ifPresent(waiting::add);
      }
    }
    int attached = met.size();
    while (!waiting.isEmpty()) {
      for (PhyState phy : waiting.remove().phys()) {
        if (phy.attached() != null && met.add(phy.far().sasAddress())) {
          survey.expander(phy.far().sasAddress()).ifPresent(waiting::add);
        }
      }
    }
    return met.size() - attached;
  }
}
