package org.sassim.phy.sp;

import static com.google.common.base.Preconditions.checkState;

import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.PortSelectionSignal;
import org.sassim.phy.signal.RepeatedDwords;

/**
 * The states of SATA host emulation but SP22, the port selector and spin-up hold (6.8.5 to 6.8.7).
 */
final class SataStates implements SpStates {
  /** Table 94. */
  private static final long AWAIT_ALIGN_TIMEOUT = 1_310_720 * Ticks.OOBI;

  /** What the transmitter takes to change its rate, which the standard leaves open. */
  private static final long RATE_CHANGE_TIME = Ticks.MICROSECOND;

  private static final int PRIMITIVES_BEFORE_READY = 3;

  private final Sp sp;
  private final Site site;
  private final Timer awaitAlignTimeout;
  private final Timer transmitterReady;
  private final Timer nextCominit;
  private int primitivesReceived;
  private int cominitsTransmitted;

  SataStates(Sp sp, Site site) {
    this.sp = sp;
    this.site = site;
    this.awaitAlignTimeout = sp.newTimer("ALIGN (0)", this::awaitAlignTimedOut);
    this.transmitterReady = sp.newTimer("a change of rate", () -> sp.go(SpTransition.SP20_TO_SP21));
    this.nextCominit =
        sp.newTimer(
            "the next COMINIT of the port selection signal", this::transmitSelectingCominit);
  }

  /** Enter Partial or Enter Slumber. */
  void sleep(boolean slumber) {
    checkState(
        sp.state() == SpState.SP22, "%s cannot save power: only a SATA link that is ready can", sp);
    checkState(
        !sp.settings.isExpander(),
        "%s is an expander phy, and those have no power management",
        site);
    sp.go(slumber ? SpTransition.SP22_TO_SP24 : SpTransition.SP22_TO_SP23);
  }

  /** Exit Partial or Exit Slumber. A phy that is awake ignores them. */
  void wake() {
    if (sp.state() == SpState.SP23 || sp.state() == SpState.SP24) {
      sp.go(sp.state() == SpState.SP23 ? SpTransition.SP23_TO_SP16 : SpTransition.SP24_TO_SP16);
    }
  }

  @Override
  public void enter(SpState state) {
    switch (state) {
      case SP16 -> sp.line.transmitOob(Oob.COMWAKE);
      case SP17 -> sp.hotPlug.start();
      case SP19 -> enterAwaitAlign();
      case SP20 -> enterAdjustSpeed();
      case SP21 -> enterTransmitAlign();
      case SP23, SP24 -> enterPowerManagement();
      case SP25 -> enterPortSel();
      case SP26 -> enterSpinupHold();
      default -> {}
    }
  }

  @Override
  public void leave() {
    awaitAlignTimeout.stop();
    transmitterReady.stop();
    nextCominit.stop();
  }

  @Override
  public void oobTransmitted() {
    if (sp.state() == SpState.SP16) {
      sp.go(SpTransition.SP16_TO_SP17);
    } else if (!nextCominit.isRunning()) {
      sp.go(SpTransition.SP25_TO_SP1);
    }
  }

  @Override
  public void oobDetected(Oob oob) {
    if (oob == Oob.COMINIT) {
      restart();
    } else if (oob == Oob.COMWAKE) {
      switch (sp.state()) {
        case SP17 -> sp.go(SpTransition.SP17_TO_SP18);
        case SP23 -> sp.go(SpTransition.SP23_TO_SP18);
        case SP24 -> sp.go(SpTransition.SP24_TO_SP18);
        default -> {}
      }
    }
  }

  @Override
  public void oobCompleted(Oob oob) {
    if (oob == Oob.COMWAKE && sp.state() == SpState.SP18) {
      sp.go(SpTransition.SP18_TO_SP19);
    }
  }

  @Override
  public void primitiveReceived(Primitive primitive) {
    if (sp.state() == SpState.SP19 && primitive == Primitive.ALIGN_0) {
      sp.go(SpTransition.SP19_TO_SP20);
    } else if (sp.state() == SpState.SP21) {
      primitivesReceived = primitive == Primitive.ALIGN_0 ? 0 : primitivesReceived + 1;
      if (primitivesReceived == PRIMITIVES_BEFORE_READY) {
        sp.go(SpTransition.SP21_TO_SP22);
      }
    }
  }

  @Override
  public void invalidDword(boolean disparityError) {
    primitivesReceived = 0;
  }

  @Override
  public void dwsLost(boolean incorrectMux) {
    sp.hotPlug.attemptFailed();
    restart();
  }

  /**
   * The draft has SP17 wait for ever. A SAS target phy whose COMSAS was lost would then never be
   * asked again, although 6.7.5 wants retries until a speed negotiation sequence succeeds.
   */
  @Override
  public void hotPlugTimeout() {
    sp.hotPlug.attemptFailed();
    sp.go(SpTransition.SP17_TO_SP0);
  }

  private void restart() {
    switch (sp.state()) {
      case SP17 -> sp.go(SpTransition.SP17_TO_SP0);
      case SP18 -> sp.go(SpTransition.SP18_TO_SP0, NegotiatedRate.UNKNOWN);
      case SP19 -> sp.go(SpTransition.SP19_TO_SP0, NegotiatedRate.UNKNOWN);
      case SP20 -> sp.go(SpTransition.SP20_TO_SP0, NegotiatedRate.UNKNOWN);
      case SP21 -> sp.go(SpTransition.SP21_TO_SP0, NegotiatedRate.UNKNOWN);
      case SP23 -> sp.go(SpTransition.SP23_TO_SP0, NegotiatedRate.UNKNOWN);
      case SP24 -> sp.go(SpTransition.SP24_TO_SP0, NegotiatedRate.UNKNOWN);
      case SP26 -> sp.go(SpTransition.SP26_TO_SP0);
      default -> {}
    }
  }

  private void enterAwaitAlign() {
    sp.windows.rewind();
    sp.line.lineReceiver().start(sp.settings.rates());
    sp.line.transmitDwords(sp.settings.minRate(), RepeatedDwords.D10_2);
    sp.start(awaitAlignTimeout, AWAIT_ALIGN_TIMEOUT);
  }

  private void awaitAlignTimedOut() {
    sp.hotPlug.attemptFailed();
    sp.go(SpTransition.SP19_TO_SP0, NegotiatedRate.UNSUPPORTED_PHY_ATTACHED);
  }

  private void enterAdjustSpeed() {
    awaitAlignTimeout.stop();
    sp.rate = sp.line.lineReceiver().rate();
    sp.line.lineReceiver().keepRate();
    sp.start(transmitterReady, RATE_CHANGE_TIME);
  }

  private void enterTransmitAlign() {
    primitivesReceived = 0;
    sp.line.transmitDwords(sp.rate, RepeatedDwords.ALIGN_0);
  }

  private void enterPowerManagement() {
    sp.transmitting = false;
    sp.line.lineReceiver().stop();
    sp.line.transmitDcIdle();
  }

  private void enterPortSel() {
    sp.takeLinkDown();
    sp.line.setListening(true);
    sp.resetStatus = NegotiatedRate.UNKNOWN;
    sp.portSelectorAttached = false;
    cominitsTransmitted = 0;
    transmitSelectingCominit();
  }

  private void transmitSelectingCominit() {
    sp.line.transmitOob(Oob.COMINIT);
    if (cominitsTransmitted < PortSelectionSignal.INTERVALS.size()) {
      sp.start(nextCominit, PortSelectionSignal.INTERVALS.get(cominitsTransmitted++));
    }
  }

  private void enterSpinupHold() {
    boolean news = sp.resetStatus != NegotiatedRate.SPINUP_HOLD;
    sp.resetStatus = NegotiatedRate.SPINUP_HOLD;
    if (news && sp.settings.isExpander()) {
      sp.client().sataSpinupHold();
    }
  }
}
