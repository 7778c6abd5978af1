package org.sassim.smp.zoning;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.ZoneGroups;

/** Reads the domain, as often as one run of a zone manager needs. */
final class Surveyor {
  /**
   * An expander whose neighbours are still to be visited.
   *
   * @param underOldZoning whether it, or one on the way to it, has zoning that this run did not set
   */
  private record Stop(ZoneSurvey.Node node, boolean underOldZoning) {}

  private final ZoneRequests requests;
  private final History history;
  private final Set<SasAddress> activated = new LinkedHashSet<>();

  /** The expanders that the old zoning kept from the manager, although DISCOVER showed them. */
  private final Set<SasAddress> barred = new LinkedHashSet<>();

  /** A refusal on a way that is not under old zoning. Only a loop can explain it. */
  private @Nullable OperationFailedException unexplained;

  Surveyor(ZoneRequests requests, History history) {
    this.requests = requests;
    this.history = history;
  }

  /** Gives the manager's own links time to end a reset. */
  void awaitOwnLinks() {
    Set<SasAddress> expected = history.expandersHolding(requests.host().addresses());
    requests.poll(
        ZoneRequests.LINK_PATIENCE,
        requests.host()::attachedExpanders,
        attached -> !attached.isEmpty() && attached.values().containsAll(expected));
  }

  ZoneSurvey survey() {
    Map<SasAddress, ZoneSurvey.Node> nodes = new LinkedHashMap<>();
    List<List<ZoneSurvey.Node>> domains = new ArrayList<>();
    for (Map.Entry<Integer, SasAddress> link : requests.host().attachedExpanders().entrySet()) {
      SasAddress root = link.getValue();
      if (!nodes.containsKey(root)) {
        requests.reachBy(link.getKey(), root);
        domains.add(explore(root, nodes));
      }
    }
    return new ZoneSurvey(domains);
  }

  /** These expanders now have the manager's own zoning. */
  void noteActivated(Collection<SasAddress> expanders) {
    activated.addAll(expanders);
    barred.clear();
  }

  private List<ZoneSurvey.Node> explore(SasAddress root, Map<SasAddress, ZoneSurvey.Node> nodes) {
    int known = nodes.size();
    Deque<Stop> stops = new ArrayDeque<>(List.of(arrive(visit(root), false, nodes)));
    while (!stops.isEmpty()) {
      Stop stop = stops.remove();
      for (DiscoverResponse phy : stop.node.phys()) {
        if (ZoneSurvey.leadsToExpander(phy) && !nodes.containsKey(phy.attachedSasAddress())) {
          pass(stop, phy, nodes.values())
              .ifPresent(next -> stops.add(arrive(next, stop.underOldZoning, nodes)));
        }
      }
    }
    checkRefusalIsExplained(nodes.values());
    return nodes.values().stream().skip(known).toList();
  }

  private Stop arrive(
      ZoneSurvey.Node node, boolean underOldZoning, Map<SasAddress, ZoneSurvey.Node> all) {
    all.put(node.address(), node);
    return new Stop(node, underOldZoning || hasOldZoning(node));
  }

  private boolean hasOldZoning(ZoneSurvey.Node node) {
    return node.general().zoningEnabled() && !activated.contains(node.address());
  }

  /** Requests may be routed into a loop's cable, and so to an expander that has old zoning. */
  private void checkRefusalIsExplained(Collection<ZoneSurvey.Node> known) {
    OperationFailedException failure = unexplained;
    unexplained = null;
    if (failure != null
        && !(hasExpanderOnBoundary(known) && known.stream().anyMatch(this::hasOldZoning))) {
      throw failure;
    }
  }

  /**
   * Visits the expander behind a phy, if zoning allows. DISCOVER without IGNORE ZONE GROUP tells
   * that beforehand, since a locked expander answers a forbidden connection with RETRY for ever.
   * The answer can still be wrong, if a nearer expander has another permission table.
   */
  private Optional<ZoneSurvey.Node> pass(
      Stop from, DiscoverResponse phy, Collection<ZoneSurvey.Node> known) {
    SasAddress next = phy.attachedSasAddress();
    if (barred.contains(next)
        || (from.node.general().zoningEnabled()
            && discover(from.node.address(), Smp.discover(phy.phyIdentifier())).isEmpty())) {
      return Optional.empty();
    }
    boolean isFirstTry = requests.reachThrough(from.node.address(), next);
    try {
      return Optional.of(visit(next));
    } catch (OperationFailedException failure) {
      boolean isInside = from.node.physTo(next).stream().anyMatch(DiscoverResponse::insideZpsds);
      // Requests for an expander inside the ZPSDS may be routed into a loop's cable outside it.
      if (!from.underOldZoning || (isInside && !hasExpanderOnBoundary(known))) {
        if (failure.openReject().orElse(null) != Primitive.OPEN_REJECT_ZONE_VIOLATION) {
          throw failure;
        }
        unexplained = failure;
      }
      if (isFirstTry) {
        requests.forgetWayTo(next);
      }
      barred.add(next);
      return Optional.empty();
    }
  }

  private static boolean hasExpanderOnBoundary(Collection<ZoneSurvey.Node> expanders) {
    return expanders.stream()
        .flatMap(expander -> expander.phys().stream())
        .anyMatch(
            phy -> ZoneSurvey.leadsToExpander(phy) && phy.zoningEnabled() && !phy.insideZpsds());
  }

  private ZoneSurvey.Node visit(SasAddress address) {
    ReportGeneralResponse general = requests.demand(address, Smp.reportGeneral().legacy());
    boolean sas2 = general.longResponse();
    if (sas2) {
      general = requests.demand(address, Smp.reportGeneral());
    }
    List<DiscoverResponse> phys = new ArrayList<>();
    for (int phy = 0; phy < general.numberOfPhys(); phy++) {
      discover(address, requestFor(phy, sas2)).ifPresent(phys::add);
    }
    phys.replaceAll(phy -> afterItsReset(address, phy, sas2));
    return new ZoneSurvey.Node(address, general, phys);
  }

  /** A reset that the attached device began looks like an empty phy, so a fresh loss gets time. */
  private DiscoverResponse afterItsReset(SasAddress expander, DiscoverResponse phy, boolean sas2) {
    return !maySoonBeUp(phy)
        ? phy
        : requests.poll(
            ZoneRequests.LINK_PATIENCE,
            () -> discover(expander, requestFor(phy.phyIdentifier(), sas2)).orElse(phy),
            again -> !maySoonBeUp(again));
  }

  private boolean maySoonBeUp(DiscoverResponse phy) {
    return !ZoneSurvey.isAttached(phy)
        && phy.negotiatedLogicalLinkRate() != NegotiatedRate.DISABLED
        && (history.lastSeenAt(phy).isPresent() || phy.zoneGroup() != ZoneGroups.NO_ACCESS)
        && requests.now().compareTo(history.changedAt(phy).plus(ZoneRequests.LINK_PATIENCE)) < 0;
  }

  private static SmpRequest<DiscoverResponse> requestFor(int phy, boolean sas2) {
    return sas2 ? Smp.discover(phy).ignoreZoneGroup() : Smp.discover(phy).legacy();
  }

  /** Empty for a vacant phy. One that reports a reset, or is busy, is waited for. */
  private Optional<DiscoverResponse> discover(
      SasAddress expander, SmpRequest<DiscoverResponse> request) {
    DiscoverResponse response =
        requests.poll(
            () -> requests.send(expander, request),
            each ->
                each.isAccepted()
                    ? each.negotiatedLogicalLinkRate() != NegotiatedRate.RESET_IN_PROGRESS
                    : each.result() == SmpResult.PHY_VACANT);
    if (response.result() == SmpResult.PHY_VACANT) {
      return Optional.empty();
    }
    history.observe(expander, requests.accepted(expander, response), requests.now());
    return Optional.of(response);
  }
}
