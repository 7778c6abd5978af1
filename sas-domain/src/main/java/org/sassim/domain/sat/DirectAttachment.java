package org.sassim.domain.sat;

import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.SataPhy;
import org.sassim.phy.LinkRate;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.transport.stp.SataHost;
import org.sassim.transport.stp.StpSettings;

/** An initiator phy as the SATA host of a disk that is cabled straight to it. */
final class DirectAttachment implements SataPhy.Port, SataHost.Owner {

  final SataHost host;
  final SataPhy sataPhy;

  private final PhyLink phy;
  private final SasAddress address;
  private final Runnable whenLinkChanged;

  DirectAttachment(
      Site site, PhyLink phy, SasAddress address, StpSettings settings, Runnable whenLinkChanged) {
    this.phy = phy;
    this.address = address;
    this.whenLinkChanged = whenLinkChanged;
    host = new SataHost(site, settings.commandTimeout(), this);
    host.setDrainPeriod(settings.drainPeriod());
    host.disconnect(); // Commands wait for the first link.
    sataPhy = new SataPhy(site, phy.phy(), this);
  }

  void powerOff(String reason) {
    host.transport().giveUp(reason);
  }

  @Override
  public void linkUp(SataChannel channel, LinkRate rate) {
    host.connect(channel);
  }

  @Override
  public void linkDown() {
    whenLinkChanged.run();
    host.disconnect();
  }

  @Override
  public void signatureReceived(byte[] fis) {

    phy.sataDeviceIdentified(address);
  }

  /** A phy that was disabled stays so. */
  @Override
  public void resetLink() {
    phy.phy().restart(ResetReason.LINK_RESET);
  }
}
