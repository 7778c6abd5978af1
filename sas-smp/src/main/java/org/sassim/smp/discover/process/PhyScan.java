package org.sassim.smp.discover.process;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.smp.DiscoverListRequest;
import org.sassim.smp.DiscoverListResponse;
import org.sassim.smp.DiscoverRequest;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.ReportGeneralResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.SmpResult;

/** Reads every phy of one expander: by DISCOVER LIST, and by DISCOVER from where that fails. */
final class PhyScan {
  private final DiscoverRequests requests;
  private final Node expander;
  private final ReportGeneralResponse general;
  private final Consumer<PhyScan> onRead;
  private final Consumer<Setback> onSetback;
  private final List<PhyState> phys = new ArrayList<>();
  private final boolean ignoresZoneGroups;
  private boolean usesList;
  private boolean changedMeanwhile;

  PhyScan(
      DiscoverRequests requests,
      Node expander,
      boolean ignoresZoneGroups,
      Consumer<PhyScan> onRead,
      Consumer<Setback> onSetback) {
    this.requests = requests;
    this.expander = expander;
    this.general = expander.general().orElseThrow();
    this.onRead = onRead;
    this.onSetback = onSetback;
    this.usesList = general.longResponse();
    this.ignoresZoneGroups = ignoresZoneGroups && general.longResponse();
  }

  void proceed() {
    if (phys.size() >= general.numberOfPhys()) {
      onRead.accept(this);
    } else if (usesList) {
      DiscoverListRequest list = Smp.discoverList(phys.size());
      requests.send(
          expander,
          ignoresZoneGroups ? list.ignoreZoneGroup() : list,
          this::listReceived,
          onSetback);
    } else {
      DiscoverRequest one = Smp.discover(phys.size());
      requests.send(
          expander,
          expander.inItsFormat(ignoresZoneGroups ? one.ignoreZoneGroup() : one),
          this::phyReceived,
          onSetback);
    }
  }

  List<PhyState> phys() {
    return phys;
  }

  /** Whether the EXPANDER CHANGE COUNT moved, so that the phys read first may be out of date. */
  boolean changedMeanwhile() {
    return changedMeanwhile;
  }

  private void listReceived(DiscoverListResponse list) {
    if (isPhyBusy(list) && list.retryDelay().isPresent()) {
      onSetback.accept(Setback.phyBusy(list, list.retryDelay().get()));
      return;
    }
    int before = phys.size();
    if (list.isAccepted()) {
      for (DiscoverResponse phy : list.descriptors()) {
        if (phy.phyIdentifier() == phys.size() && phys.size() < general.numberOfPhys()) {
          take(phy);
        }
      }
    }
    usesList = phys.size() > before;
    proceed();
  }

  private void phyReceived(DiscoverResponse phy) {
    if (isPhyBusy(phy) && phy.retryDelay().isPresent()) {
      onSetback.accept(Setback.phyBusy(phy, phy.retryDelay().get()));
    } else if (isPhyBusy(phy)) {
      phys.add(PhyState.vacant(phys.size()));
      proceed();
    } else if (phy.isAccepted() && phy.phyIdentifier() != phys.size()) {
      onSetback.accept(
          Setback.inconsistent(
              "DISCOVER of phy " + phys.size() + " reported phy " + phy.phyIdentifier()));
    } else if (take(phy)) {
      proceed();
    } else {
      onSetback.accept(Setback.refused(phy));
    }
  }

  /** Adds the next phy, unless it was refused for a reason that may pass. */
  @CanIgnoreReturnValue
  private boolean take(DiscoverResponse phy) {
    if (phy.isAccepted()) {
      // In SAS-1.1, DISCOVER has no change count.
      changedMeanwhile |=
          general.longResponse() && phy.expanderChangeCount() != general.expanderChangeCount();
      return phys.add(PhyState.of(phy));
    }
    return (phy.result() == SmpResult.PHY_VACANT || phy.result() == SmpResult.PHY_DOES_NOT_EXIST)
        && phys.add(PhyState.vacant(phys.size()));
  }

  /** The proposal assigns no code, so any that SAS-2 leaves free is taken for PHY BUSY. */
  private static boolean isPhyBusy(SmpResponse response) {
    return !response.result().isStandard();
  }
}
