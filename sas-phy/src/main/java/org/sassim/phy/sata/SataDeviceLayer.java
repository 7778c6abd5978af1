package org.sassim.phy.sata;

import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.BasicPhyManagement;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.layer.PhyManagement;
import org.sassim.phy.wire.Run;

/** The phy of a SATA device, behind the interface that a link layer expects of any phy. */
public final class SataDeviceLayer implements PhyLayer {
  private final SataDevicePhy phy;
  private final PhyManagement management;
  private boolean powered;
  private boolean disabled;
  private ResetReason reason = ResetReason.POWER_ON;

  public SataDeviceLayer(Site site, SataDevicePhy phy, LinkRate maxRate) {
    this.phy = phy;
    this.management = new BasicPhyManagement(site, LinkRate.G1, maxRate);
  }

  @Override
  public void attach(Client client) {
    phy.attach(client);
  }

  @Override
  public void powerOn() {
    powered = true;
    disabled = false;
    reason = ResetReason.POWER_ON;
    phy.events().clearAll();
    phy.powerOn();
  }

  @Override
  public void powerOff() {
    powered = false;
    phy.powerOff();
  }

  /** A device cannot reset its host, but its COMINIT starts the link afresh. */
  @Override
  public void managementReset(ResetReason cause) {
    disabled = false;
    restart(cause);
  }

  @Override
  public void restart(ResetReason cause) {
    if (powered && !disabled) {
      reason = cause;
      phy.powerOff();
      phy.powerOn();
    }
  }

  @Override
  public void disable() {
    disabled = true;
    phy.powerOff();
  }

  @Override
  public void stopSntt() {
    // SATA has no speed negotiation windows.
  }

  @Override
  public void transmit(int logicalLink, Run run) {
    phy.transmit(run);
  }

  @Override
  public int logicalLinks() {
    return 1;
  }

  @Override
  public LinkRate logicalRate() {
    return phy.rate().orElse(LinkRate.G1);
  }

  /** Only an expander asks this of its phys. */
  @Override
  public boolean isResetting() {
    return false;
  }

  @Override
  public NegotiatedRate resetStatus() {
    return powered && disabled
        ? NegotiatedRate.DISABLED
        : phy.rate().map(NegotiatedRate::of).orElse(NegotiatedRate.UNKNOWN);
  }

  @Override
  public ResetReason resetReason() {
    return reason;
  }

  @Override
  public PhyEvents events() {
    return phy.events();
  }

  @Override
  public PhyManagement management() {
    return management;
  }
}
