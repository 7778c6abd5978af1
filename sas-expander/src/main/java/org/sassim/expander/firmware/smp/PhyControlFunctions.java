package org.sassim.expander.firmware.smp;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.Optional;
import java.util.Set;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.StpSataBridge;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.PhyOperation;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.PhyControl;
import org.sassim.smp.layout.ReportPhyErrorLog;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;

/** PHY CONTROL (10.4.3.28), and the error log that it clears (10.4.3.11). */
final class PhyControlFunctions {
  private static final ImmutableSet<PhyOperation> TAKE_THE_LINK_DOWN =
      Sets.immutableEnumSet(PhyOperation.LINK_RESET, PhyOperation.HARD_RESET, PhyOperation.DISABLE);
  private static final ImmutableSet<PhyOperation> NEW_IN_SAS2 =
      Sets.immutableEnumSet(
          PhyOperation.CLEAR_STP_I_T_NEXUS_LOSS, PhyOperation.SET_ATTACHED_DEVICE_NAME);
  private static final ImmutableMap<PhyEventSource, Field> ERROR_LOG =
      ImmutableMap.of(
          PhyEventSource.INVALID_DWORD, ReportPhyErrorLog.INVALID_DWORD_COUNT,
          PhyEventSource.RUNNING_DISPARITY_ERROR, ReportPhyErrorLog.RUNNING_DISPARITY_ERROR_COUNT,
          PhyEventSource.LOSS_OF_DWORD_SYNC, ReportPhyErrorLog.LOSS_OF_DWORD_SYNCHRONIZATION_COUNT,
          PhyEventSource.PHY_RESET_PROBLEM, ReportPhyErrorLog.PHY_RESET_PROBLEM_COUNT);

  private final ExpanderChip chip;
  private final boolean sas11;

  PhyControlFunctions(ExpanderChip chip, boolean sas11) {
    this.chip = chip;
    this.sas11 = sas11;
  }

  void serveOn(SmpServer server) {
    SmpResult noAffiliation =
        sas11 ? SmpResult.SMP_FUNCTION_FAILED : SmpResult.AFFILIATION_VIOLATION;
    server.serve(ReportPhyErrorLog.FORMAT, this::reportErrorLog);
    server.serve(
        PhyControl.FORMAT,
        SmpHandler.of(this::control)
            .refusing(SmpResult.UNKNOWN_PHY_OPERATION, call -> knownOperation(call).isEmpty())
            .refusing(
                SmpResult.PHY_DOES_NOT_SUPPORT_SATA,
                call ->
                    selectsPort(call)
                        && phyOf(call)
                            .bridge()
                            .filter(StpSataBridge::supportsPortSelector)
                            .isEmpty())
            .refusing(noAffiliation, this::violatesAffiliation)
            .refusing(
                SmpResult.SMP_FUNCTION_FAILED,
                call ->
                    selectsPort(call) && phyOf(call).partner().isPresent() && !hasSataDevice(call))
            .refusing(
                SmpResult.SMP_FUNCTION_FAILED,
                call -> call.namesItsOwnPhy() && TAKE_THE_LINK_DOWN.contains(operation(call))));
  }

  private byte[] reportErrorLog(SmpCall call) {
    byte[] response = call.accept();
    ERROR_LOG.forEach((source, field) -> field.set(response, phyOf(call).errorLogCount(source)));
    return response;
  }

  private byte[] control(SmpCall call) {
    byte[] request = call.request();
    ChipPhy phy = phyOf(call);
    if (!programRates(request, phy)) {
      return call.refuse(SmpResult.SMP_FUNCTION_FAILED);
    }
    if (PhyControl.UPDATE_PARTIAL_PATHWAY_TIMEOUT_VALUE.get(request)) {
      phy.setPartialPathwayTimeout(PhyControl.PARTIAL_PATHWAY_TIMEOUT_VALUE.get(request));
    }
    switch (operation(call)) {
      case LINK_RESET -> call.afterResponse(phy::linkReset);
      case HARD_RESET -> call.afterResponse(phy::hardReset);
      case DISABLE -> call.afterResponse(phy::disable);
      case CLEAR_ERROR_LOG -> phy.clearErrorLog();
      default -> {}
    }
    phy.bridge().ifPresent(bridge -> controlBridge(call, bridge));
    return call.accept();
  }

  private void controlBridge(SmpCall call, StpSataBridge bridge) {
    Runnable clearAffiliations = () -> bridge.affiliations().forEach(bridge::clearAffiliation);
    switch (operation(call)) {
      case HARD_RESET -> call.afterResponse(clearAffiliations);
      case TRANSMIT_SATA_PORT_SELECTION_SIGNAL -> {
        call.afterResponse(bridge::transmitPortSelectionSignal);
        call.afterResponse(clearAffiliations);
      }
      case CLEAR_AFFILIATION -> bridge.clearAffiliation(call.requester());
      case CLEAR_STP_I_T_NEXUS_LOSS -> bridge.clearNexusLoss();
      case SET_ATTACHED_DEVICE_NAME ->
          bridge.setAttachedDeviceName(
              SasAddress.of(PhyControl.ATTACHED_DEVICE_NAME.getLongOrZero(call.request())));
      default -> {}
    }
  }

  /** Table 333. SAS-1.1 lets anyone reset a link. */
  private boolean violatesAffiliation(SmpCall call) {
    Set<SasAddress> affiliations =
        phyOf(call).bridge().map(StpSataBridge::affiliations).orElse(Set.of());
    if (affiliations.contains(call.requester())) {
      return false;
    }
    return operation(call) == PhyOperation.CLEAR_AFFILIATION
        || (operation(call) == PhyOperation.LINK_RESET
            && !sas11
            && hasSataDevice(call)
            && !affiliations.isEmpty());
  }

  private boolean hasSataDevice(SmpCall call) {
    return chip.describe(call.phy()).attachedSataDevice();
  }

  /** False, with nothing changed, if the phy cannot take the rates. */
  private boolean programRates(byte[] request, ChipPhy phy) {
    DiscoverResponse now = chip.describe(phy.identifier());
    Optional<LinkRate> min =
        rate(PhyControl.PROGRAMMED_MINIMUM_RATE.get(request), now.programmedMinimumRate());
    Optional<LinkRate> max =
        rate(PhyControl.PROGRAMMED_MAXIMUM_RATE.get(request), now.programmedMaximumRate());
    if (min.isEmpty() || max.isEmpty()) {
      return false;
    }
    try {
      phy.programRates(min.get(), max.get());
      return true;
    } catch (IllegalArgumentException beyondTheHardware) {
      return false;
    }
  }

  /** Table 334. */
  private static Optional<LinkRate> rate(int code, Optional<LinkRate> current) {
    return code == 0 ? current : LinkRate.ofCode(code);
  }

  private ChipPhy phyOf(SmpCall call) {
    return chip.phy(call.phy());
  }

  private boolean selectsPort(SmpCall call) {
    return operation(call) == PhyOperation.TRANSMIT_SATA_PORT_SELECTION_SIGNAL;
  }

  private PhyOperation operation(SmpCall call) {
    return knownOperation(call).orElseThrow();
  }

  private Optional<PhyOperation> knownOperation(SmpCall call) {
    return PhyOperation.ofCode(PhyControl.PHY_OPERATION.get(call.request()))
        .filter(operation -> !(sas11 && NEW_IN_SAS2.contains(operation)));
  }
}
