package org.sassim.smp.zoning;

import com.google.common.collect.ImmutableMap;
import java.util.IntSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sassim.link.SasAddress;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.ZoneValues;
import org.sassim.smp.layout.ZoneGroups;
import org.sassim.smp.topology.Topology;

/**
 * Decides which phys without a link keep a port's zone group until that port returns, and which
 * port that is. All phys of a port need the same zone phy information (4.9.3.1), so a lane that
 * came back in zone group 0 would fail the requests that happened to take it. Every other phy
 * without a link goes into zone group 0.
 */
final class KeptPhys {
  private static final int LANES_OF_A_CONNECTOR = 4;

  /** Stands for the identifier of an attached phy that was never seen. */
  private static final int UNSEEN = -1;

  private final ZoneSurvey survey;
  private final History history;
  private final ZonePlan plan;
  private final Set<SasAddress> ownPorts;
  private final Map<Topology.Phy, Sighting> owners = new LinkedHashMap<>();

  KeptPhys(ZoneSurvey survey, History history, ZonePlan plan, Set<SasAddress> ownPorts) {
    this.survey = survey;
    this.history = history;
    this.plan = plan;
    this.ownPorts = ownPorts;
    for (ZoneSurvey.Node expander : survey.members()) {
      for (DiscoverResponse phy : expander.phys()) {
        if (!ZoneSurvey.isAttached(phy) && !plan.closesEmptyPhys) {
          lastOwnerOf(expander, phy)
              .filter(owner -> isKeptFor(owner, expander, phy))
              .ifPresent(owner -> owners.put(ZoneSurvey.placeOf(phy), owner));
        }
      }
    }
    ImmutableMap.copyOf(owners).forEach(this::keepFarEnd);
  }

  Optional<Sighting> ownerOf(DiscoverResponse phy) {
    return Optional.ofNullable(owners.get(ZoneSurvey.placeOf(phy)));
  }

  /** The zone group into which a phy that is not persistent puts another device (table 36). */
  static int resetGroupOf(DiscoverResponse phy) {
    return phy.zonePhyInformation(ZoneValues.SAVED).zoneGroup();
  }

  /** A lane between members may have been seen from only one end, but both must ask (4.9.3.1). */
  private void keepFarEnd(Topology.Phy near, Sighting owner) {
    survey
        .phy(owner.address(), owner.phy())
        .filter(far -> survey.isMember(owner.address()) && !ZoneSurvey.isAttached(far))
        .ifPresent(
            far ->
                owners.putIfAbsent(
                    ZoneSurvey.placeOf(far),
                    new Sighting(
                        near.sasAddress(),
                        near.identifier(),
                        /* isExpander= */ true,
                        /* isInitiator= */ false)));
  }

  private boolean isKeptFor(Sighting owner, ZoneSurvey.Node expander, DiscoverResponse phy) {
    if (survey.isMember(owner.address())) {
      return survey
          .phy(owner.address(), owner.phy())
          .filter(
              far ->
                  !ZoneSurvey.isAttached(far)
                      || far.attachedSasAddress().equals(expander.address()))
          .isPresent();
    }
    int resetGroup = resetGroupOf(phy);
    if (!plan.saves && resetGroup != ZoneGroups.NO_ACCESS && resetGroup <= ZoneGroups.BROADCAST) {
      // Another device on this phy would get its saved group, whose rights no layout can limit.
      return false;
    }
    List<DiscoverResponse> lanes = expander.physTo(owner.address());
    if (lanes.isEmpty()) {
      return !owner.isExpander()
          && history.isCertain(phy)
          && (plan.names(owner.address()) || ownPorts.contains(owner.address()));
    }
    // A lane whose group differs from its port's was moved by a manager that knew more.
    return history.isCertain(phy)
        || lanes.stream().anyMatch(lane -> lane.zoneGroup() == phy.zoneGroup());
  }

  /**
   * What was attached last. If this manager never saw the link up, it infers that from the zoning
   * that an earlier manager left.
   */
  private Optional<Sighting> lastOwnerOf(ZoneSurvey.Node expander, DiscoverResponse phy) {
    if (!history.wasEverUp(phy) && phy.zoningEnabled()) {
      (phy.requestedInsideZpsds() ? neighbourBeside(expander, phy) : hostInGroupOf(expander, phy))
          .ifPresent(owner -> history.presume(phy, owner));
    }
    return history.lastSeenAt(phy);
  }

  /** The expander on the same x4 cable, if the phy at that end asks to be inside the ZPSDS too. */
  private Optional<Sighting> neighbourBeside(ZoneSurvey.Node expander, DiscoverResponse phy) {
    return expander.phys().stream()
        .filter(lane -> ZoneSurvey.leadsToExpander(lane) && lane.insideZpsds())
        .filter(lane -> fitOneConnector(expander.physTo(lane.attachedSasAddress()), phy))
        .map(
            lane ->
                Sighting.at(lane)
                    .withPhy(
                        lane.attachedPhyIdentifier() + phy.phyIdentifier() - lane.phyIdentifier()))
        .filter(
            far ->
                survey
                    .phy(far.address(), far.phy())
                    .filter(end -> !ZoneSurvey.isAttached(end) && end.requestedInsideZpsds())
                    .isPresent())
        .findFirst();
  }

  private static boolean fitOneConnector(List<DiscoverResponse> lanes, DiscoverResponse phy) {
    IntSummaryStatistics identifiers =
        Stream.concat(lanes.stream(), Stream.of(phy))
            .mapToInt(DiscoverResponse::phyIdentifier)
            .summaryStatistics();
    return identifiers.getMax() - identifiers.getMin() < LANES_OF_A_CONNECTOR;
  }

  /** A {@link ZoneLayout} gives each initiator a persistent group that it shares with nobody. */
  private Optional<Sighting> hostInGroupOf(ZoneSurvey.Node expander, DiscoverResponse phy) {
    List<Sighting> holders =
        survey
            .phys()
            .filter(other -> ZoneSurvey.isAttached(other) && other.zoneGroup() == phy.zoneGroup())
            .map(other -> Sighting.at(other).withPhy(UNSEEN))
            .distinct()
            .toList();
    return holders.size() == 1
            && phy.zoneGroupPersistent()
            && phy.zoneGroup() >= ZoneGroups.FIRST_ORDINARY
        ? Optional.of(holders.get(0))
            .filter(host -> host.isInitiator() && !host.isExpander())
            .filter(host -> !expander.physTo(host.address()).isEmpty())
        : Optional.empty();
  }
}
