package org.sassim.smp.discover.process;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;

/** Brings the view of one expander up to date, with as few requests as its change count allows. */
final class Visitor {
  /** Hears what a visit found. */
  interface Listener {
    /** Whether the phys are wanted, now that REPORT GENERAL is known. */
    boolean wantsPhysOf(Node expander);

    void physChanged(Node expander);

    /** The expander changed while it was read. */
    void changeMissed();

    void setbackMet(Node expander, Setback setback);
  }

  private final DiscoverRequests requests;
  private final DiscoverRole role;
  private final Listener listener;

  Visitor(DiscoverRequests requests, DiscoverRole role, Listener listener) {
    this.requests = requests;
    this.role = role;
    this.listener = listener;
  }

  void visit(Node expander, Runnable then) {
    Consumer<Setback> onSetback =
        setback -> {
          listener.setbackMet(expander, setback);
          then.run();
        };
    boolean formatIsKnown = expander.general().isPresent();
    // Only the short form is safe until the LONG RESPONSE bit is known (10.4.3.4).
    requests.demand(
        expander,
        expander.inItsFormat(Smp.reportGeneral()),
        general -> {
          expander.setGeneral(general);
          if (!listener.wantsPhysOf(expander)) {
            expander.visits.succeeded();
            then.run();
          } else if (!formatIsKnown && general.longResponse()) {
            visit(expander, then);
          } else if (expander.visits.wasReadAt(general.expanderChangeCount())) {
            conclude(expander, general, then);
          } else {
            new PhyScan(
                    requests,
                    expander,
                    role.ignoresZoneGroups(),
                    scan ->
                        findSplitPorts(
                            expander,
                            scan,
                            () -> {
                              take(expander, general, scan);
                              conclude(expander, general, then);
                            },
                            onSetback),
                    onSetback)
                .proceed();
          }
        },
        onSetback);
  }

  /**
   * Finds ports whose phys are in different zone groups. A lane in another group usually looks
   * vacant, so this takes a second scan with IGNORE ZONE GROUP.
   */
  private void findSplitPorts(
      Node expander, PhyScan visible, Runnable then, Consumer<Setback> onSetback) {
    Consumer<List<SplitPort>> onFound =
        ports -> {
          if (!ports.equals(expander.splitPorts)) {
            expander.splitPorts = ports;
            listener.physChanged(expander);
          }
          then.run();
        };
    if (role.ignoresZoneGroups() || !expander.general().orElseThrow().zoningEnabled()) {
      onFound.accept(List.of());
    } else if (visible.phys().stream()
        .noneMatch(phy -> phy.condition() == PhyState.Condition.VACANT)) {
      onFound.accept(SplitPort.among(visible.phys()));
    } else {
      new PhyScan(
              requests,
              expander,
              /* ignoresZoneGroups= */ true,
              all -> onFound.accept(SplitPort.among(all.phys())),
              onSetback)
          .proceed();
    }
  }

  private void take(Node expander, ReportGeneralResponse general, PhyScan scan) {
    Duration now = requests.now();
    expander.visits.readAt(general.expanderChangeCount());
    if (expander.setPhys(scan.phys(), now)) {
      listener.physChanged(expander);
    }
    // A reset that fails ends without a Broadcast.
    expander
        .holdingSince()
        .ifPresent(since -> expander.visits.readAgainAt(Patience.nextLook(since, now)));
    if (expander.visits.mustRepeat(scan.changedMeanwhile())) {
      listener.changeMissed();
    }
  }

  private void conclude(Node expander, ReportGeneralResponse general, Runnable then) {
    expander.visits.excuseUntil(
        general.reducedFunctionality()
            ? requests
                .now()
                .plus(general.timeToReducedFunctionality())
                .plus(general.maximumReducedFunctionalityTime())
            : Duration.ZERO);
    // A zone lock may last for ever, so ZONE CONFIGURING is not awaited.
    boolean configuring =
        general.longResponse() ? general.selfConfiguring() : general.configuring();
    if (configuring && role.waitsForDevices()) {
      listener.setbackMet(expander, Setback.CONFIGURING);
    } else {
      expander.visits.succeeded();
    }
    if (role.waitsForDevices()) {
      expander.silentSata.attend(requests, () -> listener.physChanged(expander), then);
    } else {
      then.run();
    }
  }
}
