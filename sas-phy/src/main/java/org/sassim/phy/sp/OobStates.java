package org.sassim.phy.sp;

import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.Oob;

/** The OOB sequence states, SP0 to SP7 (6.8.3). */
final class OobStates implements SpStates {
  /** 512 dwords at the longest OOBI (table 87 and its ballot resolution). */
  private static final long COMSAS_DETECT_TIMEOUT = 13_686 * Ticks.NANOSECOND;

  private final Sp sp;
  private final Timer comsasDetectTimeout;
  private boolean comwakeReceived;
  private boolean enteredFromSp0;
  private boolean comsasCompleted;

  OobStates(Sp sp) {
    this.sp = sp;
    this.comsasDetectTimeout = sp.newTimer("COMSAS", this::comsasTimedOut);
  }

  @Override
  public void enter(SpState state) {
    switch (state) {
      case SP0 -> enterCominit();
      case SP1 -> enterAwaitComx();
      case SP2 -> sp.hotPlug.start();
      case SP4 -> enterComsas();
      case SP6 -> enterAwaitNoComsas();
      case SP7 -> sp.start(comsasDetectTimeout, COMSAS_DETECT_TIMEOUT);
      default -> {}
    }
  }

  @Override
  public void leave() {
    comsasDetectTimeout.stop();
    enteredFromSp0 = false;
  }

  @Override
  public void oobTransmitted() {
    switch (sp.state()) {
      case SP0 -> cominitTransmitted();
      case SP3 -> sp.go(SpTransition.SP3_TO_SP4);
      case SP4 -> comsasTransmitted();
      case SP5 -> sp.go(SpTransition.SP5_TO_SP6);
      default -> throw sp.unexpected("the end of an OOB signal");
    }
  }

  @Override
  public void oobDetected(Oob oob) {
    if (sp.cause == Sp.Cause.PHY_TEST) {
      // COMINIT ends a phy test function, and all else is ignored (4.10 as balloted).
      if (oob == Oob.COMINIT) {
        sp.reason = ResetReason.PHY_TEST_STOPPED;
        sp.reset(Sp.Cause.OTHER);
      }
      return;
    }
    switch (oob) {
      case COMINIT -> cominitDetected();
      case COMSAS -> comsasDetected();
      case COMWAKE -> comwakeDetected();
    }
  }

  @Override
  public void oobCompleted(Oob oob) {
    if (oob == Oob.COMSAS && sp.state() == SpState.SP5) {
      comsasCompleted = true;
    } else if (oob == Oob.COMSAS && sp.state() == SpState.SP6) {
      beginSpeedNegotiation();
    }
  }

  @Override
  public void hotPlugTimeout() {
    if (sp.state() == SpState.SP2) {
      sp.go(SpTransition.SP2_TO_SP0);
      return;
    }
    if (enteredFromSp0) {
      sp.resetStatus = NegotiatedRate.UNKNOWN;
      sp.hotPlug.attemptFailed();
    }
    boolean selectorAnswered = comwakeReceived;
    sp.go(SpTransition.SP1_TO_SP0);
    if (!selectorAnswered) {
      sp.setPortSelectorAttached(false);
    }
  }

  private void enterCominit() {
    comwakeReceived = false;
    sp.takeLinkDown();
    sp.resetStatus = statusOnEntry();
    if (sp.cause == Sp.Cause.POWER_ON || sp.cause == Sp.Cause.POWER_OFF) {
      sp.portSelectorAttached = false;
    }
    sp.line.setListening(sp.cause != Sp.Cause.DISABLE && sp.cause != Sp.Cause.POWER_OFF);
    if (sp.cause.originatesReset()) {
      sp.line.transmitOob(Oob.COMINIT);
    } else if (sp.cause != Sp.Cause.PHY_TEST) {
      sp.line.transmitDcIdle();
    }
  }

  private NegotiatedRate statusOnEntry() {
    NegotiatedRate status = sp.resetStatus;
    boolean wasWorking =
        status.linkRate().isPresent()
            || status == NegotiatedRate.RESET_IN_PROGRESS
            || status == NegotiatedRate.SPINUP_HOLD;
    return switch (sp.cause) {
      case POWER_ON, HARD_RESET, PHY_TEST, POWER_OFF -> NegotiatedRate.UNKNOWN;
      case DISABLE -> NegotiatedRate.DISABLED;
      case MANAGEMENT_RESET ->
          wasWorking ? NegotiatedRate.RESET_IN_PROGRESS : NegotiatedRate.UNKNOWN;
      case OTHER -> outlastsRetries(status) ? status : NegotiatedRate.UNKNOWN;
    };
  }

  private static boolean outlastsRetries(NegotiatedRate status) {
    return status == NegotiatedRate.PHY_RESET_PROBLEM
        || status == NegotiatedRate.SPINUP_HOLD
        || status == NegotiatedRate.UNSUPPORTED_PHY_ATTACHED;
  }

  private void enterAwaitComx() {
    sp.line.lineReceiver().stop();
    if (!enteredFromSp0) {
      sp.line.transmitDcIdle();
    }
    sp.hotPlug.start();
  }

  private void enterComsas() {
    comsasCompleted = false;
    sp.settings = sp.programmed;
    sp.line.transmitOob(Oob.COMSAS);
  }

  private void enterAwaitNoComsas() {
    // 6.8.3.9.3 clears this on the way through SP7 only, which would leave it to chance.
    sp.mgmtReset = false;
    comsasDetectTimeout.stop();
    if (comsasCompleted) {
      beginSpeedNegotiation();
    }
  }

  private void beginSpeedNegotiation() {
    sp.windows.rewind();
    sp.go(SpTransition.SP6_TO_SP8);
  }

  private void cominitTransmitted() {
    if (sp.line.oobDetector().takeDetection(Oob.COMINIT)) {
      sp.go(SpTransition.SP0_TO_SP4);
    } else {
      enteredFromSp0 = true;
      sp.go(SpTransition.SP0_TO_SP1);
    }
  }

  private void comsasTransmitted() {
    if (sp.line.oobDetector().takeDetection(Oob.COMSAS)) {
      sp.go(SpTransition.SP4_TO_SP6);
      sp.setPortSelectorAttached(false);
    } else {
      sp.go(SpTransition.SP4_TO_SP7);
    }
  }

  private void cominitDetected() {
    switch (sp.state()) {
      case SP0 -> sp.go(SpTransition.SP0_TO_SP3);
      case SP1 -> {
        sp.go(SpTransition.SP1_TO_SP4);
        sp.setPortSelectorAttached(false);
      }
      case SP2 -> sp.go(SpTransition.SP2_TO_SP4);
      case SP6 -> sp.go(SpTransition.SP6_TO_SP0, NegotiatedRate.UNKNOWN);
      default -> {}
    }
  }

  private void comsasDetected() {
    switch (sp.state()) {
      case SP1 -> {
        sp.go(SpTransition.SP1_TO_SP4);
        sp.go(SpTransition.SP4_TO_SP5);
      }
      case SP4 -> sp.go(SpTransition.SP4_TO_SP5);
      case SP7 -> sp.go(SpTransition.SP7_TO_SP6);
      default -> {
        return;
      }
    }
    sp.setPortSelectorAttached(false);
  }

  private void comwakeDetected() {
    SpState state = sp.state();
    boolean early = state == SpState.SP0 || state == SpState.SP1;
    if (sp.settings.supportsPortSelector()
        && (early || state == SpState.SP3 || state == SpState.SP4)) {
      comwakeReceived |= early;
      sp.hotPlug.answered();
      if (!outlastsRetries(sp.resetStatus)) {
        sp.resetStatus = NegotiatedRate.PORT_SELECTOR;
      }
      sp.setPortSelectorAttached(true);
    }
  }

  private void comsasTimedOut() {
    boolean holds = sp.settings.holdsSpinup() && !sp.mgmtReset;
    sp.mgmtReset = false;
    if (sp.settings.supportsSata()) {
      sp.sataDeviceAttached = true;
      sp.go(holds ? SpTransition.SP7_TO_SP26 : SpTransition.SP7_TO_SP16);
    } else {
      sp.hotPlug.attemptFailed();
      sp.go(SpTransition.SP7_TO_SP2);
    }
  }
}
