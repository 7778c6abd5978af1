package org.sassim.smp.zoning;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;
import org.sassim.smp.topology.Topology;

/** The link resets that take the links between members inside the ZPSDS (4.9.4). */
final class Joining {
  /** A link that keeps coming up outside the ZPSDS has an end that ignores its settings. */
  private static final int MOST_RESETS = 3;

  private final ZoneRequests requests;
  private final Multiset<Topology.Phy> resets = HashMultiset.create();

  Joining(ZoneRequests requests) {
    this.requests = requests;
  }

  /**
   * Resets each link from its nearer end, whose way to the manager it does not carry. It stops at
   * the first surprise, such as a lane that was lost, and leaves the rest to the next survey.
   */
  void resetLinks(ZoneSurvey survey) {
    List<SasAddress> nearestFirst = survey.memberAddresses();
    for (ZoneSurvey.Node expander : survey.members()) {
      int rank = nearestFirst.indexOf(expander.address());
      List<DiscoverResponse> phys =
          expander.phys().stream()
              .filter(survey::needsReset)
              .filter(phy -> nearestFirst.indexOf(phy.attachedSasAddress()) >= rank)
              .toList();
      if (!phys.stream().allMatch(this::reset) || !phys.stream().allMatch(this::comesUpInside)) {
        return;
      }
    }
  }

  /**
   * Returns false after SMP ZONE VIOLATION: the request took a lane that has come up since the
   * survey, and is not zoned yet.
   */
  private boolean reset(DiscoverResponse phy) {
    if (resets.add(ZoneSurvey.placeOf(phy), 1) == MOST_RESETS) {
      throw ZoneRequests.failure(
          "%s phy %s did not come up inside the ZPSDS after its link reset"
              .formatted(requests.nameOf(phy.sasAddress()), phy.phyIdentifier()));
    }
    SmpResponse response =
        requests.send(
            phy.sasAddress(), Smp.phyControl(phy.phyIdentifier(), PhyOperation.LINK_RESET));
    return response.result() != SmpResult.SMP_ZONE_VIOLATION
        && requests.accepted(phy.sasAddress(), response).isAccepted();
  }

  private boolean comesUpInside(DiscoverResponse phy) {
    return requests.poll(ZoneRequests.LINK_PATIENCE, () -> isUpInside(phy), inside -> inside);
  }

  private boolean isUpInside(DiscoverResponse phy) {
    DiscoverResponse now =
        requests.send(phy.sasAddress(), Smp.discover(phy.phyIdentifier()).ignoreZoneGroup());
    return now.isAccepted() && ZoneSurvey.leadsToExpander(now) && now.insideZpsds();
  }
}
