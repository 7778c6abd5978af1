package org.sassim.expander.management;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.Optional;
import org.sassim.expander.bridge.Affiliations;
import org.sassim.expander.bridge.Bridge;
import org.sassim.expander.device.Expander;
import org.sassim.expander.device.ExpanderPhy;
import org.sassim.link.SasAddress;
import org.sassim.link.layout.Field;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.layer.PhyManagement;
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

  private final Expander expander;
  private final PhyResets resets;

  PhyControlFunctions(Expander expander, PhyResets resets) {
    this.expander = expander;
    this.resets = resets;
  }

  void serveOn(SmpServer server) {
    SmpResult noAffiliation =
        expander.settings().sas11()
            ? SmpResult.SMP_FUNCTION_FAILED
            : SmpResult.AFFILIATION_VIOLATION;
    server.serve(ReportPhyErrorLog.FORMAT, this::reportErrorLog);
    server.serve(
        PhyControl.FORMAT,
        SmpHandler.of(this::control)
            .refusing(SmpResult.UNKNOWN_PHY_OPERATION, call -> knownOperation(call).isEmpty())
            .refusing(
                SmpResult.PHY_DOES_NOT_SUPPORT_SATA,
                call ->
                    selectsPort(call) && !phyOf(call).layer().management().supportsPortSelector())
            .refusing(noAffiliation, this::violatesAffiliation)
            .refusing(
                SmpResult.SMP_FUNCTION_FAILED,
                call ->
                    selectsPort(call)
                        && phyOf(call).link().attached().isPresent()
                        && !phyOf(call).hasSataDevice())
            .refusing(
                SmpResult.SMP_FUNCTION_FAILED,
                call -> call.namesItsOwnPhy() && TAKE_THE_LINK_DOWN.contains(operation(call))));
  }

  private byte[] reportErrorLog(SmpCall call) {
    PhyEvents events = phyOf(call).layer().events();
    byte[] response = call.accept();
    ERROR_LOG.forEach((source, field) -> field.set(response, events.saturated(source)));
    return response;
  }

  private byte[] control(SmpCall call) {
    byte[] request = call.request();
    ExpanderPhy phy = phyOf(call);
    if (!programRates(request, phy.layer().management())) {
      return call.refuse(SmpResult.SMP_FUNCTION_FAILED);
    }
    if (PhyControl.UPDATE_PARTIAL_PATHWAY_TIMEOUT_VALUE.get(request)) {
      phy.setPartialPathwayTimeout(PhyControl.PARTIAL_PATHWAY_TIMEOUT_VALUE.field().get(request));
    }
    switch (operation(call)) {
      case LINK_RESET -> call.afterResponse(() -> resets.start(phy, /* hard= */ false));
      case HARD_RESET -> call.afterResponse(() -> resets.start(phy, /* hard= */ true));
      case DISABLE -> call.afterResponse(() -> disable(phy));
      case CLEAR_ERROR_LOG -> phy.layer().events().clearErrorLog();
      case TRANSMIT_SATA_PORT_SELECTION_SIGNAL ->
          call.afterResponse(phy.layer().management()::transmitPortSelectionSignal);
      default -> {}
    }
    phy.bridgeInUse().ifPresent(bridge -> controlBridge(call, bridge));
    return call.accept();
  }

  private void controlBridge(SmpCall call, Bridge bridge) {
    switch (operation(call)) {
      case HARD_RESET, TRANSMIT_SATA_PORT_SELECTION_SIGNAL ->
          call.afterResponse(bridge::clearAffiliations);
      case CLEAR_AFFILIATION -> bridge.clearAffiliation(call.requester());
      case CLEAR_STP_I_T_NEXUS_LOSS -> bridge.affiliations().clearNexusLoss();
      case SET_ATTACHED_DEVICE_NAME ->
          bridge.setDeviceName(
              SasAddress.of(PhyControl.ATTACHED_DEVICE_NAME.getLongOrZero(call.request())));
      default -> {}
    }
  }

  /** Table 333. SAS-1.1 lets anyone reset a link. */
  private boolean violatesAffiliation(SmpCall call) {
    Optional<Affiliations> affiliations = phyOf(call).bridgeInUse().map(Bridge::affiliations);
    if (affiliations.filter(held -> held.has(call.requester())).isPresent()) {
      return false;
    }
    return operation(call) == PhyOperation.CLEAR_AFFILIATION
        || (operation(call) == PhyOperation.LINK_RESET
            && !expander.settings().sas11()
            && phyOf(call).hasSataDevice()
            && affiliations.filter(held -> held.count() > 0).isPresent());
  }

  private void disable(ExpanderPhy phy) {
    phy.link().disable();
    expander.zoning().boundaries().phyDisabled(phy.identifier());
  }

  /** False, with nothing changed, if the phy cannot take the rates. */
  private static boolean programRates(byte[] request, PhyManagement phy) {
    Optional<LinkRate> min =
        rate(PhyControl.PROGRAMMED_MINIMUM_RATE.get(request), phy.programmedMinRate());
    Optional<LinkRate> max =
        rate(PhyControl.PROGRAMMED_MAXIMUM_RATE.get(request), phy.programmedMaxRate());
    return min.isPresent() && max.isPresent() && phy.programRates(min.get(), max.get());
  }

  /** Table 334. */
  private static Optional<LinkRate> rate(int code, LinkRate current) {
    return code == 0 ? Optional.of(current) : LinkRate.ofCode(code);
  }

  private ExpanderPhy phyOf(SmpCall call) {
    return expander.phy(call.phy());
  }

  private boolean selectsPort(SmpCall call) {
    return operation(call) == PhyOperation.TRANSMIT_SATA_PORT_SELECTION_SIGNAL;
  }

  private PhyOperation operation(SmpCall call) {
    return knownOperation(call).orElseThrow();
  }

  private Optional<PhyOperation> knownOperation(SmpCall call) {
    return PhyOperation.ofCode(PhyControl.PHY_OPERATION.get(call.request()))
        .filter(operation -> !(expander.settings().sas11() && NEW_IN_SAS2.contains(operation)));
  }
}
