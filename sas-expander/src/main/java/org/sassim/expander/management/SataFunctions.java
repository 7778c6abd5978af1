package org.sassim.expander.management;

import org.sassim.expander.bridge.Affiliations;
import org.sassim.expander.bridge.Bridge;
import org.sassim.expander.device.Expander;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;

/** REPORT PHY SATA (10.4.3.12). */
final class SataFunctions {
  private final Expander expander;

  SataFunctions(Expander expander) {
    this.expander = expander;
  }

  /** Only an expander with STP/SATA bridges has the function. */
  void serveOn(SmpServer server) {
    if (expander.phys().stream().anyMatch(phy -> phy.layer().management().supportsSata())) {
      server.serve(
          ReportPhySata.FORMAT,
          SmpHandler.of(this::report)
              .refusing(
                  SmpResult.PHY_DOES_NOT_SUPPORT_SATA,
                  call -> !expander.phy(call.phy()).layer().management().supportsSata()));
    }
  }

  private byte[] report(SmpCall call) {
    Bridge bridge = expander.phy(call.phy()).bridge();
    Affiliations affiliations = bridge.affiliations();
    int identifier =
        expander.settings().sas11() ? 0 : ReportPhySata.REQUESTED_CONTEXT.get(call.request());
    Affiliations.Context context = affiliations.relativeTo(call.requester(), identifier);

    byte[] response = call.accept();
    ReportPhySata.STP_SAS_ADDRESS.set(response, bridge.sasAddress().toLong());
    ReportPhySata.FIS.set(response, bridge.reportedFis());
    ReportPhySata.AFFILIATIONS_SUPPORTED.set(response, identifier < affiliations.maximum());
    ReportPhySata.AFFILIATION_VALID.set(response, context.valid());
    ReportPhySata.AFFILIATED_ADDRESS.set(response, context.initiator().toLong());
    if (!expander.settings().sas11()) {
      ReportPhySata.NEXUS_LOSS_OCCURRED.set(response, context.nexusLost());
      ReportPhySata.NEXUS_LOSS_ADDRESS.set(response, context.lostInitiator().toLong());
      ReportPhySata.CONTEXT.set(response, identifier);
      ReportPhySata.CURRENT_CONTEXTS.set(response, affiliations.count());
      ReportPhySata.MAXIMUM_CONTEXTS.set(response, affiliations.maximum());
    }
    return response;
  }
}
