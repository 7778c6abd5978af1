package org.sassim.phy.sp;

import java.util.Set;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.SpeedWindow;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.OobSignal;
import org.sassim.phy.signal.RepeatedDwords;

/**
 * The SAS speed negotiation states for the windows of fixed length: SP8 to SP14, and SP27 (6.8.4).
 */
final class WindowStates implements SpStates {
  // Table 95.
  static final long RCDT = 750_000 * Ticks.OOBI;
  private static final long SNTT = 163_840 * Ticks.OOBI;
  private static final long SNLT = 153_600 * Ticks.OOBI;

  /** The Current SNW variable. Train-SNW has states of its own. */
  private enum Window {
    NONE_YET,
    SNW_1,
    SNW_2,
    SNW_3,
    FINAL_SNW,
    UNSUPPORTED_PHY_ATTACHED
  }

  private final Sp sp;
  private final Site site;
  private final Timer rcdt;
  private final Timer sntt;
  private Window window = Window.NONE_YET;
  private boolean snw1Valid;
  private boolean snw2Valid;

  /** When RCDT ended. Nothing happens when SNLT ends, so it needs no timer. */
  private long transmitTimeBegan;

  WindowStates(Sp sp, Site site) {
    this.sp = sp;
    this.site = site;
    this.rcdt = sp.newTimer("the end of RCDT", this::rcdtExpired);
    this.sntt = sp.newTimer("the end of SNTT", this::snttExpired);
  }

  /** Prepares for a new speed negotiation sequence. */
  void rewind() {
    window = Window.NONE_YET;
    snw1Valid = false;
    snw2Valid = false;
    sp.ssc = false;
    sp.multiplexing = false;
    sp.transmittedCapabilities = 0;
    sp.receivedCapabilities = 0;
  }

  /** Stop SNTT: the attached phy has finished Final-SNW and begun its identification. */
  void stopSntt() {
    if (sp.state() == SpState.SP12) {
      sp.start(sntt, 0);
    }
  }

  @Override
  public void enter(SpState state) {
    switch (state) {
      case SP8 -> enterStart();
      case SP10 -> enterAwaitAlign();
      case SP11 -> sp.line.transmitDwords(sp.rate, RepeatedDwords.ALIGN_1);
      case SP13 -> enterPass();
      case SP14 -> enterFail();
      case SP27 -> enterSettings();
      default -> {}
    }
  }

  @Override
  public void leave() {
    rcdt.stop();
    sntt.stop();
  }

  @Override
  public void oobDetected(Oob oob) {
    SpTransition restart =
        switch (sp.state()) {
          case SP8 -> SpTransition.SP8_TO_SP0;
          case SP10 -> SpTransition.SP10_TO_SP0;
          case SP11 -> SpTransition.SP11_TO_SP0;
          case SP12 -> SpTransition.SP12_TO_SP0;
          case SP27 -> SpTransition.SP27_TO_SP0;
          default -> null;
        };
    if (oob == Oob.COMINIT && restart != null) {
      sp.go(restart, NegotiatedRate.UNKNOWN);
    }
  }

  @Override
  public void primitiveReceived(Primitive primitive) {
    SpState state = sp.state();
    if (site.now() >= transmitTimeBegan + SNLT) {
      return;
    }
    if (primitive == Primitive.ALIGN_0 && state == SpState.SP10) {
      sp.go(SpTransition.SP10_TO_SP11);
    } else if (primitive == Primitive.ALIGN_1 && state == SpState.SP10) {
      sp.line.transmitDwords(sp.rate, RepeatedDwords.ALIGN_1);
      awaitEndOfWindow(SpTransition.SP10_TO_SP12);
    } else if (primitive == Primitive.ALIGN_1 && state == SpState.SP11) {
      awaitEndOfWindow(SpTransition.SP11_TO_SP12);
    }
  }

  @Override
  public void dwsLost(boolean incorrectMux) {
    sp.line.lineReceiver().resynchronize();
  }

  private void enterStart() {
    sp.line.lineReceiver().stop();
    sp.line.transmitDcIdle();
    window = nextWindow();
    if (window == Window.UNSUPPORTED_PHY_ATTACHED) {
      // SAS-1.1 has one status for every failure.
      boolean old = sp.settings.isSas11();
      sp.fail(
          SpTransition.SP8_TO_SP1,
          old ? NegotiatedRate.PHY_RESET_PROBLEM : NegotiatedRate.UNSUPPORTED_PHY_ATTACHED);
    } else {
      sp.start(rcdt, RCDT);
    }
  }

  private Window nextWindow() {
    return switch (window) {
      case NONE_YET -> Window.SNW_1;
      case SNW_1 -> Window.SNW_2;
      case SNW_2 -> snw1Valid && !snw2Valid ? Window.FINAL_SNW : windowAfterSnw2();
      case SNW_3 -> snw2Valid ? Window.FINAL_SNW : Window.UNSUPPORTED_PHY_ATTACHED;
      case FINAL_SNW, UNSUPPORTED_PHY_ATTACHED -> throw sp.unexpected("another window");
    };
  }

  /** A SAS-1.1 phy goes only one window beyond its highest rate (figure C.5). */
  private Window windowAfterSnw2() {
    boolean beyondItsLast = sp.settings.isSas11() && !sp.settings.supports(SpeedWindow.SNW_2);
    return beyondItsLast ? Window.UNSUPPORTED_PHY_ATTACHED : Window.SNW_3;
  }

  private void rcdtExpired() {
    transmitTimeBegan = site.now();
    sp.start(sntt, SNTT);
    if (!isSupported()) {
      sp.go(SpTransition.SP8_TO_SP9);
    } else {
      sp.go(window == Window.SNW_3 ? SpTransition.SP8_TO_SP27 : SpTransition.SP8_TO_SP10);
    }
  }

  private boolean isSupported() {
    return switch (window) {
      case SNW_1 -> sp.settings.supports(SpeedWindow.SNW_1);
      case SNW_2 -> sp.settings.supports(SpeedWindow.SNW_2);
      case SNW_3 -> sp.settings.supports(SpeedWindow.SNW_3);
      default -> true;
    };
  }

  private void enterAwaitAlign() {
    sp.rate = window == Window.SNW_2 || snw2Valid ? LinkRate.G2 : LinkRate.G1;
    sp.line.lineReceiver().start(Set.of(sp.rate));
    sp.line.transmitDwords(sp.rate, RepeatedDwords.ALIGN_0);
  }

  private void awaitEndOfWindow(SpTransition toSp12) {
    sp.go(toSp12);
    if (window == Window.FINAL_SNW) {
      sp.startReceiver();
    }
  }

  private void snttExpired() {
    switch (sp.state()) {
      case SP9 -> sp.go(SpTransition.SP9_TO_SP14);
      case SP10 -> sp.go(SpTransition.SP10_TO_SP14);
      case SP11 -> sp.go(SpTransition.SP11_TO_SP14);
      case SP12 -> sp.go(SpTransition.SP12_TO_SP13);
      case SP27 -> compareCapabilities();
      default -> throw sp.unexpected("the end of SNTT");
    }
  }

  private void enterPass() {
    if (sp.line.oobDetector().takeDetection(Oob.COMINIT)) {
      sp.go(SpTransition.SP13_TO_SP0, NegotiatedRate.UNKNOWN);
      return;
    }
    snw1Valid |= window == Window.SNW_1;
    snw2Valid |= window == Window.SNW_2;
    sp.go(window == Window.FINAL_SNW ? SpTransition.SP13_TO_SP15 : SpTransition.SP13_TO_SP8);
  }

  private void enterFail() {
    if (window == Window.FINAL_SNW) {
      sp.fail(SpTransition.SP14_TO_SP1, NegotiatedRate.PHY_RESET_PROBLEM);
    } else {
      sp.go(SpTransition.SP14_TO_SP8);
    }
  }

  private void enterSettings() {
    sp.transmittedCapabilities = sp.settings.capabilities();
    sp.line.transmit(OobSignal.capabilities(site.now(), sp.transmittedCapabilities));
  }

  private void compareCapabilities() {
    int received = sp.line.oobDetector().capabilitiesSince(transmitTimeBegan);
    sp.receivedCapabilities = received;
    if (received == 0) {
      sp.go(SpTransition.SP27_TO_SP8);
    } else if (!PhyCapabilities.hasGoodParity(received)) {
      sp.fail(SpTransition.SP27_TO_SP1, NegotiatedRate.PHY_RESET_PROBLEM);
    } else if (PhyCapabilities.inCommon(sp.transmittedCapabilities, received).isEmpty()) {
      sp.fail(SpTransition.SP27_TO_SP1, NegotiatedRate.UNSUPPORTED_PHY_ATTACHED);
    } else {
      sp.go(SpTransition.SP27_TO_SP28);
    }
  }
}
