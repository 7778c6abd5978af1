package org.sassim.smp.zoning;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Promise;
import org.sassim.smp.ConfigureZonePermissionTableRequest;
import org.sassim.smp.ConfigureZonePhyInformationRequest;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSmp;
import org.sassim.smp.layout.ConfigureZonePhyInformation;
import org.sassim.smp.layout.ZonePermissions;
import org.sassim.transport.layout.SmpHeader;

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

  /** A lane that flaps must not keep the manager from ending. */
  private static final int MOST_FINAL_LAYOUTS = 3;

  private final ZoneRequests requests;
  private final History history;
  private final ZonePlan plan;
  private final Surveyor surveyor;
  private final ZoneLocks locks;
  private final Joining joining;
  private final Set<SasAddress> changed = new LinkedHashSet<>();

  /** The expander whose ZONE ACTIVATE has had no response. */
  private @Nullable SasAddress inDoubt;

  /** The expanders that are to save the active zoning, and have not saved all of it. */
  private final Set<SasAddress> unsaved = new LinkedHashSet<>();

  /** The zoned expanders that the latest survey did not take in. */
  private List<SasAddress> unreached = List.of();

  ZoneChange(ZoneRequests requests, History history, ZonePlan plan) {
    this.requests = requests;
    this.history = history;
    this.plan = plan;
    this.surveyor = new Surveyor(requests, history);
    this.locks = new ZoneLocks(requests, plan);
    this.joining = new Joining(requests);
  }

  /** Blocks until it has ended the promise. */
  void run(Promise<ZoneAssignment> promise) {
    try {
      zoneAndUnlock(promise);
    } finally {
      // A loss of power unwinds blocking code.
      if (!promise.pending().isDone()) {
        promise.fail(
            Failure.of(
                Failure.Kind.POWER_LOST, "the manager was stopped; " + aftermath(locks.held())));
      }
    }
  }

  private void zoneAndUnlock(Promise<ZoneAssignment> promise) {
    ZoneAssignment assignment;
    try {
      assignment = zone();
    } catch (OperationFailedException failure) {
      promise.fail(
          failure.failure().withReason(failure.reason() + "; " + aftermath(locks.release())));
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
    surveyor.awaitOwnLinks();
    ZoneLayout active = null;
    int finalLayouts = 0;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      ZoneSurvey survey = survey();
      if (!survey.members().stream().allMatch(locks::holds)) {
        // A rival may change the zoning until the locks are ours, so the survey is then repeated.
        locks.acquire(survey.memberAddresses());
        active = null;
      } else if (active != null
          && (survey.addsNothingTo(active.survey()) || finalLayouts >= MOST_FINAL_LAYOUTS)) {
        return finish(active);
      } else {
        ZoneLayout layout = install(survey);
        if (layout.isProvisional()) {
          joining.resetLinks(survey);
          active = null;
        } else {
          // A link may have come up since the survey, which the next one will show.
          active = layout;
          finalLayouts++;
        }
      }
    }
    throw ZoneRequests.failure("the expanders kept changing");
  }

  private ZoneSurvey survey() {
    ZoneSurvey survey = surveyor.survey();
    // A link that was inside the ZPSDS led to a zoned expander, whoever zoned it.
    survey
        .phys()
        .filter(phy -> !ZoneSurvey.isAttached(phy) && phy.requestedInsideZpsds())
        .flatMap(phy -> history.lastSeenAt(phy).stream())
        .filter(Sighting::isExpander)
        .forEach(neighbour -> history.noteZoned(neighbour.address()));
    unreached =
        Sets.union(history.zonedExpanders(), plan.expandersWithPasswords()).stream()
            .filter(expander -> !survey.isMember(expander) && !survey.lacksZoning(expander))
            .toList();
    if (survey.members().isEmpty()) {
      throw ZoneRequests.failure(
          "no expander that supports zoning is attached; cable one and let the domain settle");
    }
    return survey;
  }

  /** The load step and the activate step. */
  private ZoneLayout install(ZoneSurvey survey) {
    KeptPhys kept = new KeptPhys(survey, history, plan, requests.host().addresses());
    ZoneLayout layout = new ZoneLayout(requests, survey, kept, plan);
    survey.members().forEach(this::checkSaving);
    survey.members().forEach(expander -> load(expander, layout, ZoneSave.NO));
    // Farthest first, since an expander that has activated may bar the way to those behind it.
    Lists.reverse(survey.memberAddresses()).forEach(this::activate);
    surveyor.noteActivated(survey.memberAddresses());
    return layout;
  }

  private ZoneAssignment finish(ZoneLayout layout) {
    if (plan.saves) {
      // Saving waits for no activate step, so it comes last.
      unsaved.addAll(layout.survey().memberAddresses());
      for (ZoneSurvey.Node expander : layout.survey().members()) {
        load(expander, layout, ZoneSave.ONLY);
        unsaved.remove(expander.address());
      }
    }
    if (plan.closesEmptyPhys) {
      layout.survey().phys().filter(phy -> !ZoneSurvey.isAttached(phy)).forEach(history::forget);
    }
    return layout.assignment(unreached);
  }

  private void checkSaving(ZoneSurvey.Node expander) {
    ReportGeneralResponse general = expander.general();
    if (plan.saves
        && !(general.savingZoningEnabledSupported()
            && general.savingZonePermissionTableSupported()
            && general.savingZonePhyInformationSupported())) {
      throw ZoneRequests.failure(requests.nameOf(expander.address()) + " cannot save its zoning");
    }
  }

  /** Writes every row and every phy, so that nothing of the old zoning stays. */
  private void load(ZoneSurvey.Node expander, ZoneLayout layout, ZoneSave save) {
    int width = expander.general().numberOfZoneGroups();
    int rowsEach =
        ZonePermissions.configuredRows(ZoneSmp.configureZonePermissionTable(width, 0).bytes())
            .orElseThrow()
            .capacity(SmpHeader.LONGEST_FRAME);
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
            expander.phys(), ConfigureZonePhyInformation.LIST.capacity(SmpHeader.LONGEST_FRAME))) {
      ConfigureZonePhyInformationRequest request = ZoneSmp.configureZonePhyInformation();
      for (DiscoverResponse phy : phys) {
        request =
            request.phy(
                phy.phyIdentifier(),
                save == ZoneSave.ONLY ? layout.savedInformationOf(phy) : layout.informationOf(phy));
      }
      configure(expander, request.save(save));
    }
    configure(expander, ZoneSmp.enableZoning().save(save));
  }

  /** An expander may be BUSY while it saves. */
  private void configure(ZoneSurvey.Node expander, SmpRequest<SmpResponse> request) {
    requests.accepted(
        expander.address(),
        requests.poll(
            () -> requests.send(expander.address(), request),
            response -> response.result() != SmpResult.BUSY));
  }

  private void activate(SasAddress expander) {
    history.noteZoned(expander);
    inDoubt = expander;
    SmpResponse response = requests.send(expander, ZoneSmp.zoneActivate());
    inDoubt = null;
    requests.accepted(expander, response);
    changed.add(expander);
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
    if (!unsaved.isEmpty()) {
      facts.add("it is not wholly saved in " + requests.namesOf(unsaved));
    }
    if (!unreached.isEmpty()) {
      facts.add(0, ChosenGroups.warningOf(requests.namesOf(unreached)));
    }
    if (!stillLocked.isEmpty()) {
      facts.add(
          requests.namesOf(stillLocked) + " may stay locked until the inactivity timer expires");
    }
    return String.join("; ", facts);
  }
}
