package org.sassim.phy.sp;

import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.signal.DwordSignal;
import org.sassim.phy.signal.LinkDwords;
import org.sassim.phy.signal.Oob;
import org.sassim.phy.signal.RepeatedDwords;

/**
 * SP15 and SP22, in which the link is up (6.8.4.9, 6.8.5.8).
 *
 * <p>After DWS Lost they try to regain dword synchronization, unless the link is multiplexed, and
 * give up at a COMINIT or after the DWS Reset Timeout.
 */
final class ReadyStates implements SpStates {
  private static final int MUX_SEQUENCE_DWORDS = 6;

  private final Sp sp;
  private final Timer muxSequenceEnd;

  ReadyStates(Sp sp) {
    this.sp = sp;
    this.muxSequenceEnd =
        sp.newTimer(
            "the end of the multiplexing sequence", () -> confirmReady(LinkDwords.MULTIPLEXED));
  }

  @Override
  public void enter(SpState state) {
    if (state == SpState.SP22) {
      sp.bringLinkUp(LinkDwords.SATA);
      sp.line.lineReceiver().openLogicalLinks(1, sp.client()::receiver);
      sp.client().sataReady();
    } else if (sp.multiplexing) {
      DwordSignal sequence = sp.line.transmitDwords(sp.rate, RepeatedDwords.MUX);
      sp.line.pace().startAt(muxSequenceEnd, sequence.timeOf(MUX_SEQUENCE_DWORDS));
    } else {
      confirmReady(LinkDwords.SAS);
    }
  }

  @Override
  public void leave() {
    muxSequenceEnd.stop();
  }

  @Override
  public void dwsLost(boolean incorrectMux) {
    if (sp.multiplexing) {
      restart(incorrectMux ? ResetReason.MUX_MIXUP : ResetReason.LOSS_OF_DWORD_SYNC);
    } else {
      sp.line.lineReceiver().resynchronize();
    }
  }

  @Override
  public void dwsReset() {
    restart(ResetReason.LOSS_OF_DWORD_SYNC);
  }

  @Override
  public void oobDetected(Oob oob) {
    if (oob == Oob.COMINIT && !sp.line.lineReceiver().isSynchronized()) {
      restart(ResetReason.LOSS_OF_DWORD_SYNC);
    }
  }

  private void confirmReady(LinkDwords traffic) {
    sp.bringLinkUp(traffic);
    sp.client().ready();
  }

  private void restart(ResetReason reason) {
    sp.reason = reason;
    sp.events.count(PhyEventSource.LOSS_OF_DWORD_SYNC);
    sp.go(sp.state() == SpState.SP15 ? SpTransition.SP15_TO_SP0 : SpTransition.SP22_TO_SP0);
  }
}
