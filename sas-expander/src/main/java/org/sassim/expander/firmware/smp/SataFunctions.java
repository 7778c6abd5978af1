package org.sassim.expander.firmware.smp;

import org.sassim.expander.chip.ExpanderChip;
import org.sassim.smp.SmpResult;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;

/** REPORT PHY SATA (10.4.3.12). */
record SataFunctions(ExpanderChip chip, boolean sas11) {
  /** Only an expander with STP/SATA bridges has the function. */
  void serveOn(SmpServer server) {
    if (chip.phys().stream().anyMatch(phy -> phy.bridge().isPresent())) {
      server.serve(
          ReportPhySata.FORMAT,
          SmpHandler.of(this::report)
              .refusing(
                  SmpResult.PHY_DOES_NOT_SUPPORT_SATA,
                  call -> chip.phy(call.phy()).bridge().isEmpty()));
    }
  }

  private byte[] report(SmpCall call) {
    int context = sas11 ? 0 : ReportPhySata.REQUESTED_CONTEXT.get(call.request());
    return call.accept(
        chip.phy(call.phy()).bridge().orElseThrow().describe(call.requester(), context).bytes());
  }
}
