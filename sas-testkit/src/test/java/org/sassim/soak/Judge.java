package org.sassim.soak;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.phy.NegotiatedRate;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.topology.Topology;
import org.sassim.smp.topology.TopologyProblem;
import org.sassim.testkit.check.ProtocolChecker;

/** Lets the domain come to rest, and throws unless all is as it should be. */
final class Judge {
  private final Rig rig;
  private final Traffic traffic;
  private final Zoning zoning;
  private final ProtocolChecker checker;
  private final BroadcastAudit broadcasts;

  Judge(Rig rig, Traffic traffic, Zoning zoning) {
    this.rig = rig;
    this.traffic = traffic;
    this.zoning = zoning;
    checker = ProtocolChecker.watch(rig.domain);
    broadcasts = new BroadcastAudit(rig.domain);
  }

  void judge() {
    settle();
    rig.story.tell("at rest");
    demandNone("Links are down", deadLanes());
    if (!zoning.isKnown()) {
      rig.story.excuse(Excuse.OUTDATED_ZONING, "the plan no longer tells who may reach whom");
      if (!rig.isWhole()) {
        return;
      }
      repeatSwallowedBroadcasts();
      zoning.repair();
    }
    if (!untruths().isEmpty()) {
      repeatSwallowedBroadcasts();
      new Affiliations(rig).releaseAbandonedHolds(zoning);
    }
    demandNone("A topology is untrue", untruths());
    new AccessTrial(rig, traffic, zoning).run();
    settle();
    Coverage.note(rig, zoning);
  }

  private void settle() {
    rig.domain.settle();
    demandNone("Requests never ended", List.copyOf(traffic.outstanding()));
    checker.verify();
  }

  private void repeatSwallowedBroadcasts() {
    for (Expander sender : broadcasts.takeUnheard()) {
      rig.story.excuse(Excuse.SWALLOWED_BROADCAST, sender + " broadcasts again");
      sender.broadcast(BroadcastType.CHANGE);
    }
    settle();
  }

  /** The lanes that have no reason to be down. */
  private List<String> deadLanes() {
    return rig.cabling
        .plugs()
        .filter(plug -> !rig.isDisabled(plug))
        .flatMap(plug -> plug.lanes().stream())
        .filter(phy -> !rig.isUp(phy) && phy.cable().orElseThrow().isPlugged())
        .filter(phy -> couldWork(phy) && couldWork(phy.peer().orElseThrow()))
        .map(
            phy ->
                phy
                    + " is "
                    + phy.physicalRate()
                    + ", and its peer "
                    + phy.peer().orElseThrow().physicalRate())
        .toList();
  }

  private boolean couldWork(Phy phy) {
    return phy.device().isPowered()
        && !rig.cutOff.contains(phy)
        && phy.physicalRate() != NegotiatedRate.SPINUP_HOLD;
  }

  private List<String> untruths() {
    List<String> found = new ArrayList<>();
    rig.poweredHosts().forEach(host -> compare(host, untruth -> found.add(host + " " + untruth)));
    return found;
  }

  private void compare(Initiator host, Consumer<String> report) {
    Set<Topology.Link> expected = new LinkedHashSet<>();
    for (Sight sight : Sight.of(host, rig, zoning)) {
      expected.addAll(sight.links);
      sight.inSpinUpHold.forEach(phy -> report.accept("leaves " + phy + " in spin-up hold"));
    }
    Topology topology = host.topology();
    Set<Topology.Link> actual = ImmutableSet.copyOf(topology.links());
    Sets.difference(expected, actual).forEach(link -> report.accept("lacks " + link));
    Sets.difference(actual, expected).forEach(link -> report.accept("should not have " + link));
    Topology truth = rig.domain.topology();
    topology.devices().stream()
        .filter(
            device ->
                host.phys().stream().noneMatch(phy -> phy.sasAddress().equals(device.sasAddress())))
        .filter(device -> !truth.devices().contains(device))
        .forEach(device -> report.accept("should not have " + device));
    topology.problems().stream()
        .filter(problem -> !(problem.kind() == TopologyProblem.Kind.LOOP && rig.has(Shape.LOOPS)))
        .forEach(problem -> report.accept("reports " + problem));
  }

  static void demandNone(String verdict, List<String> findings) {
    if (!findings.isEmpty()) {
      throw new AssertionError(verdict + ":\n  " + String.join("\n  ", findings));
    }
  }
}
