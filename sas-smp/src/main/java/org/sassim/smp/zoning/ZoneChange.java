package org.sassim.smp.zoning;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Promise;
import org.sassim.smp.ConfigureZonePermissionTableRequest;
import org.sassim.smp.ConfigureZonePhyInformationRequest;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.layout.ConfigureZonePhyInformation;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.layout.ZonePermissions;

/**
 * One run of a zone manager. It keeps its locks while it goes from provisional layouts to the final
 * one.
 */
final class ZoneChange {
  /**
   * Each round takes in at least one more level of expanders, so only a restless domain needs this
   * many.
   */
  private static final int MOST_ROUNDS = 64;

  private final Requests requests;
  private final ZonePlan plan;
  private final ZoneLocks locks;
  private final Set<SasAddress> changed = new LinkedHashSet<>();

  /** The expander whose ZONE ACTIVATE has had no response. */
  private @Nullable SasAddress inDoubt;

  ZoneChange(Requests requests, ZonePlan plan) {
    this.requests = requests;
    this.plan = plan;
    this.locks = new ZoneLocks(requests, plan);
  }

  /** Blocks until it has ended the promise. */
  void run(Promise<ZoneAssignment> promise) {
    try {
      zoneAndUnlock(promise);
    } finally {
      // A loss of power unwinds blocking code.
      if (!promise.pending().isDone()) {
        promise.fail("the manager was stopped; " + aftermath(locks.held()));
      }
    }
  }

  private void zoneAndUnlock(Promise<ZoneAssignment> promise) {
    ZoneAssignment assignment;
    try {
      assignment = zone();
    } catch (OperationFailedException failure) {
      promise.fail(failure.reason() + "; " + aftermath(locks.release()));
      return;
    }
    List<SasAddress> stuck = locks.release();
    if (stuck.isEmpty()) {
      promise.succeed(assignment);
    } else {
      promise.fail("the unlock step did not end; " + aftermath(stuck));
    }
  }

  private ZoneAssignment zone() {
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Survey survey = new Survey(requests);
      List<Survey.Node> members = survey.members();
      List<SasAddress> addresses = Lists.transform(members, Survey.Node::address);
      if (members.isEmpty()) {
        throw Requests.failure(
            "no expander that supports zoning is attached; cable one and let the domain settle");
      }
      if (!locks.held().containsAll(addresses)) {
        // A rival may change the zoning until the locks are ours, so the survey is then repeated.
        locks.acquire(addresses);
        continue;
      }
      ZoneLayout layout = new ZoneLayout(requests, survey, plan);
      members.forEach(this::checkSaving);
      members.forEach(expander -> load(expander, layout, ZoneSave.NO));
      // Farthest first, since an expander that has activated may bar the way to those behind it.
      Lists.reverse(addresses).forEach(this::activate);
      if (!layout.isProvisional()) {
        if (plan.saves) {
          // Saving waits for no activate step, so it comes last.
          members.forEach(expander -> load(expander, layout, ZoneSave.ONLY));
        }
        return layout.assignment();
      }
      members.forEach(expander -> join(expander, layout, addresses));
    }
    throw Requests.failure("the expanders kept changing");
  }

  private void checkSaving(Survey.Node expander) {
    ReportGeneralResponse general = expander.general();
    if (plan.saves
        && !(general.savingZoningEnabledSupported()
            && general.savingZonePermissionTableSupported()
            && general.savingZonePhyInformationSupported())) {
      throw Requests.failure(requests.nameOf(expander.address()) + " cannot save its zoning");
    }
  }

  /** Writes every row and every phy, so that nothing of the old zoning stays. */
  private void load(Survey.Node expander, ZoneLayout layout, ZoneSave save) {
    int width = expander.general().numberOfZoneGroups();
    int rowsEach =
        ZonePermissions.configuredRows(ZoneSmp.configureZonePermissionTable(width, 0).bytes())
            .orElseThrow()
            .capacity(SmpFrame.MAX_LENGTH);
    for (List<Integer> sources :
        Lists.partition(ContiguousSet.closedOpen(0, width).asList(), rowsEach)) {
      ConfigureZonePermissionTableRequest request =
          ZoneSmp.configureZonePermissionTable(width, sources.get(0));
      for (int source : sources) {
        request = request.row(layout.row(source));
      }
      configure(expander, request.save(save));
    }
    for (List<DiscoverResponse> phys :
        Lists.partition(
            expander.phys(), ConfigureZonePhyInformation.LIST.capacity(SmpFrame.MAX_LENGTH))) {
      ConfigureZonePhyInformationRequest request = ZoneSmp.configureZonePhyInformation();
      for (DiscoverResponse phy : phys) {
        request = request.phy(phy.phyIdentifier(), layout.informationOf(phy));
      }
      configure(expander, request.save(save));
    }
    configure(expander, ZoneSmp.enableZoning().save(save));
  }

  /** An expander may be BUSY while it saves. */
  private void configure(Survey.Node expander, SmpRequest<SmpResponse> request) {
    requests.accepted(
        expander.address(),
        requests.poll(
            () -> requests.send(expander.address(), request),
            response -> response.result() != SmpResult.BUSY));
  }

  private void activate(SasAddress expander) {
    inDoubt = expander;
    SmpResponse response = requests.send(expander, ZoneSmp.zoneActivate());
    inDoubt = null;
    requests.accepted(expander, response);
    changed.add(expander);
  }

  /** Resets each link from its nearer end, whose way to the manager it does not carry. */
  private void join(Survey.Node expander, ZoneLayout layout, List<SasAddress> nearestFirst) {
    SasAddress address = expander.address();
    List<Integer> phys =
        expander.phys().stream()
            .filter(
                phy ->
                    layout.needsReset(phy)
                        && nearestFirst.indexOf(phy.attachedSasAddress())
                            >= nearestFirst.indexOf(address))
            .map(DiscoverResponse::phyIdentifier)
            .toList();
    phys.forEach(phy -> requests.demand(address, Smp.phyControl(phy, PhyOperation.LINK_RESET)));
    for (int phy : phys) {
      if (!requests.poll(() -> isUpInside(address, phy), inside -> inside)) {
        throw Requests.failure(
            requests.nameOf(address)
                + " phy "
                + phy
                + " did not come up inside the ZPSDS after its link reset");
      }
    }
  }

  private boolean isUpInside(SasAddress expander, int phy) {
    DiscoverResponse response = requests.send(expander, Smp.discover(phy).ignoreZoneGroup());
    return response.isAccepted() && Survey.leadsToExpander(response) && response.insideZpsds();
  }

  private String aftermath(List<SasAddress> stillLocked) {
    List<String> facts = new ArrayList<>();
    if (!changed.isEmpty()) {
      facts.add("the zoning has changed in " + requests.namesOf(changed));
    }
    if (inDoubt != null && !changed.contains(inDoubt)) {
      facts.add("the zoning may have changed in " + requests.nameOf(inDoubt));
    }
    if (facts.isEmpty()) {
      facts.add("no expander has changed");
    }
    if (!stillLocked.isEmpty()) {
      facts.add(
          requests.namesOf(stillLocked) + " may stay locked until the inactivity timer expires");
    }
    return String.join("; ", facts);
  }
}
