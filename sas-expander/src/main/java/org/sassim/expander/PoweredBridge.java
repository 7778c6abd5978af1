package org.sassim.expander;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import java.util.Set;
import java.util.function.Consumer;
import org.sassim.expander.bridge.Affiliations;
import org.sassim.expander.bridge.Bridge;
import org.sassim.expander.chip.StpSataBridge;
import org.sassim.expander.device.ExpanderPhy;
import org.sassim.link.SasAddress;
import org.sassim.smp.ReportPhySataResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.smp.layout.SmpFrame;

/** The bridge of a chip's phy. One that was never needed has nothing to clear or to name. */
record PoweredBridge(PoweredChip chip, ExpanderPhy phy) implements StpSataBridge {
  @Override
  public ReportPhySataResponse describe(SasAddress requester, int identifier) {
    SmpRequest<ReportPhySataResponse> request = Smp.reportPhySata(phy.identifier(), identifier);
    Bridge bridge = phy.bridge();
    Affiliations affiliations = bridge.affiliations();
    Affiliations.Context context = affiliations.relativeTo(requester, identifier);
    byte[] response = ReportPhySata.FORMAT.newResponse(chip.changeCount());
    SmpFrame.PHY_IDENTIFIER.set(response, phy.identifier());
    ReportPhySata.STP_SAS_ADDRESS.set(response, bridge.sasAddress().toLong());
    ReportPhySata.FIS.set(response, bridge.reportedFis());
    ReportPhySata.AFFILIATIONS_SUPPORTED.set(response, identifier < affiliations.maximum());
    ReportPhySata.AFFILIATION_VALID.set(response, context.valid());
    ReportPhySata.AFFILIATED_ADDRESS.set(response, context.initiator().toLong());
    if (!chip.expander.settings().sas11()) {
      ReportPhySata.NEXUS_LOSS_OCCURRED.set(response, context.nexusLost());
      ReportPhySata.NEXUS_LOSS_ADDRESS.set(response, context.lostInitiator().toLong());
      ReportPhySata.CONTEXT.set(response, identifier);
      ReportPhySata.CURRENT_CONTEXTS.set(response, affiliations.count());
      ReportPhySata.MAXIMUM_CONTEXTS.set(response, affiliations.maximum());
    }
    return request.readResponse(response);
  }

  @Override
  public Set<SasAddress> affiliations() {
    return phy.bridgeInUse()
        .map(bridge -> bridge.affiliations().initiators())
        .orElse(ImmutableSet.of());
  }

  @Override
  public void clearAffiliation(SasAddress initiator) {
    control(bridge -> bridge.clearAffiliation(initiator));
  }

  @Override
  public void clearNexusLoss() {
    control(bridge -> bridge.affiliations().clearNexusLoss());
  }

  @Override
  public void setAttachedDeviceName(SasAddress name) {
    control(bridge -> bridge.setDeviceName(requireNonNull(name)));
  }

  @Override
  public boolean supportsPortSelector() {
    return phy.layer().management().supportsPortSelector();
  }

  @Override
  public void transmitPortSelectionSignal() {
    if (!phy.isVacant()) {
      chip.control(phy.layer().management()::transmitPortSelectionSignal);
    }
  }

  @Override
  public String toString() {
    return "the bridge of " + phy;
  }

  private void control(Consumer<Bridge> action) {
    chip.control(() -> phy.bridgeInUse().ifPresent(action));
  }
}
