package org.sassim.phy.sp;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.phy.line.Pluggable;
import org.sassim.phy.line.Transceiver;
import org.sassim.phy.wire.DirectLine;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;

/**
 * A phy with a connector: SP, SP_DWS, and their transmitter and receiver. It starts powered off.
 */
public final class PhysicalPhy implements PhyLayer, Pluggable {
  private final Site site;
  private final Sp sp;
  private final SpManagement management;

  public PhysicalPhy(Site site, PhySettings settings) {
    this.site = site;
    this.sp = new Sp(site, settings);
    this.management = new SpManagement(sp, settings);
  }

  public SpState state() {
    return sp.state();
  }

  @Override
  public Transceiver transceiver() {
    return sp.line;
  }

  @Override
  public void attach(Client client) {
    sp.attach(client);
  }

  @Override
  public void powerOn() {
    if (!isPowered()) {
      sp.events.clearAll();
      reset(Sp.Cause.POWER_ON, ResetReason.POWER_ON);
    }
  }

  @Override
  public void powerOff() {
    if (isPowered()) {
      management.forgetProgrammedRates();
      reset(Sp.Cause.POWER_OFF, ResetReason.POWER_ON);
    }
  }

  @Override
  public void managementReset(ResetReason reason) {
    if (isPowered()) {
      reset(Sp.Cause.MANAGEMENT_RESET, reason);
    }
  }

  /** A phy that is off, disabled or under test stays so. */
  @Override
  public void restart(ResetReason reason) {
    if (sp.cause.originatesReset()) {
      reset(reason == ResetReason.HARD_RESET ? Sp.Cause.HARD_RESET : Sp.Cause.OTHER, reason);
    }
  }

  @Override
  public void disable() {
    if (isPowered()) {
      sp.reset(Sp.Cause.DISABLE);
    }
  }

  @Override
  public void stopSntt() {
    sp.windows.stopSntt();
  }

  /** Enter Partial, for an initiator phy whose SATA link is ready (6.8.5.8.3). */
  public void enterPartial() {
    sp.sata.sleep(false);
  }

  /** Enter Slumber, for an initiator phy whose SATA link is ready (6.8.5.8.4). */
  public void enterSlumber() {
    sp.sata.sleep(true);
  }

  /** Exit Partial or Exit Slumber. */
  public void wake() {
    sp.sata.wake();
  }

  @Override
  public void transmit(int logicalLink, Run run) {
    if (sp.transmitting) {
      sp.line.transmit(logicalLink, run);
    }
  }

  @Override
  public @Nullable RunQueue calmInlet(int logicalLink) {
    return sp.line.lineReceiver().calmQueue(logicalLink);
  }

  @Override
  public @Nullable DirectLine directLine(int logicalLink) {
    return sp.transmitting ? sp.line.directLine(logicalLink) : null;
  }

  @Override
  public int logicalLinks() {
    return sp.multiplexing ? 2 : 1;
  }

  @Override
  public LinkRate logicalRate() {
    if (!sp.multiplexing) {
      return sp.rate;
    }
    return sp.rate == LinkRate.G3 ? LinkRate.G2 : LinkRate.G1;
  }

  @Override
  public boolean isResetting() {
    return sp.isResetting();
  }

  @Override
  public NegotiatedRate resetStatus() {
    return sp.resetStatus;
  }

  @Override
  public ResetReason resetReason() {
    return sp.reason;
  }

  @Override
  public PhyEvents events() {
    return sp.events;
  }

  @Override
  public PhyManagement management() {
    return management;
  }

  private boolean isPowered() {
    return sp.cause != Sp.Cause.POWER_OFF;
  }

  private void reset(Sp.Cause cause, ResetReason reason) {
    sp.reason = reason;
    sp.reset(cause);
  }

  @Override
  public String toString() {
    return site.toString();
  }
}
