package org.sassim.expander.management;

import java.util.BitSet;
import java.util.function.UnaryOperator;
import org.sassim.expander.device.Expander;
import org.sassim.expander.device.ExpanderPhy;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpHandler;
import org.sassim.smp.server.SmpServer;
import org.sassim.transport.layout.SmpHeader;

/** The resets that PHY CONTROL starts, and how they show in DISCOVER while they last. */
final class PhyResets {
  private final Expander expander;

  /** The phys whose working link was reset, and has not been identified since. */
  private final BitSet unidentified = new BitSet();

  PhyResets(Expander expander) {
    this.expander = expander;
    expander.addLinkListener(
        phy -> {
          // A SATA link that waits for its first FIS shows its rate (G.5).
          boolean sataIsReady =
              phy.hasSataDevice() && phy.layer().resetStatus().linkRate().isPresent();
          if (phy.link().attached().isPresent() || sataIsReady) {
            unidentified.clear(phy.identifier());
          }
        });
  }

  void powerOn() {
    unidentified.clear();
  }

  void start(ExpanderPhy phy, boolean hard) {
    unidentified.set(phy.identifier(), phy.link().attached().isPresent() || isInProgress(phy));
    if (hard) {
      phy.link().hardReset();
    } else {
      phy.link().linkReset();
    }
  }

  /**
   * SP has its rate a moment before the identification sequence ends. A link reset lasts until
   * then, or a DISCOVER in that moment would find a working link with nothing attached.
   */
  boolean isInProgress(ExpanderPhy phy) {
    NegotiatedRate rate = phy.link().negotiatedPhysicalRate();
    return rate == NegotiatedRate.RESET_IN_PROGRESS
        || (unidentified.get(phy.identifier())
            && rate.linkRate().isPresent()
            && phy.layer().resetReason() == ResetReason.LINK_RESET);
  }

  /** The PHY BUSY proposal: no phy is reported while any is in a link reset sequence. */
  void refuseDiscovery(SmpServer server, ManagementOptions.PhyBusy busy) {
    UnaryOperator<SmpHandler> unlessBusy =
        handler ->
            handler.performing(
                call ->
                    expander.phys().stream()
                            .anyMatch(phy -> phy.link().isResetting() || isInProgress(phy))
                        ? refusal(call, busy)
                        : handler.perform(call));
    server.wrap(SmpFunction.DISCOVER, unlessBusy);
    if (!expander.settings().sas11()) {
      server.wrap(SmpFunction.DISCOVER_LIST, unlessBusy);
    }
  }

  private static byte[] refusal(SmpCall call, ManagementOptions.PhyBusy busy) {
    byte[] response = call.accept();
    SmpHeader.FUNCTION_RESULT.set(response, busy.result().code());
    SmpFrame.RETRY_DELAY_TIMER.set(response, busy.retryDelay());
    return response;
  }
}
