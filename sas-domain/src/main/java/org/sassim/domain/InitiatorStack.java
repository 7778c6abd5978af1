package org.sassim.domain;

import java.util.function.BiFunction;
import org.sassim.domain.driver.CommandSender;
import org.sassim.domain.driver.ScsiDriver;
import org.sassim.domain.sat.SataDriver;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.port.SasPorts;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.client.InitiatorDiscovery;
import org.sassim.smp.client.SmpClient;
import org.sassim.smp.topology.Topology;
import org.sassim.smp.zoning.ZoneManager;

/** The layers above those phys of an initiator that share one SAS address. */
final class InitiatorStack implements SasPorts.Listener {
  final SasPorts ports;
  final SmpClient smp;
  final ScsiDriver scsi;
  final SataDriver sata;
  final InitiatorDiscovery discovery;
  private final Notifier notifier;
  private final ZoneManager zoneManager;

  InitiatorStack(
      Site site,
      Topology.Device identity,
      InitiatorOptions options,
      Notifier notifier,
      ZoneManager zoneManager,
      BiFunction<Site, SasPorts, ScsiDriver> newDriver) {
    discovery =
        new InitiatorDiscovery(
            site, identity, options.discoveryFactory(), this::topologyChanged, this::phyDiscovered);
    ports = new SasPorts(site, identity.sasAddress(), this);
    this.notifier = notifier;
    this.zoneManager = zoneManager;
    smp = new SmpClient(site, ports);
    scsi = newDriver.apply(site, ports);
    sata = new SataDriver(site, ports, smp, options.stpSettings(), options.releasesSpinUpHold);
  }

  @Override
  public void linkChanged(PhyLink phy) {
    notifier.linkChanged(phy);
    discovery.linkChanged(phy);
  }

  @Override
  public void broadcastReceived(PhyLink phy, Primitive broadcast) {
    discovery.broadcastReceived(phy, broadcast);
    if (broadcast == Primitive.BROADCAST_ASYNCHRONOUS_EVENT) {
      scsi.asynchronousEvent();
    }
  }

  private void topologyChanged(Topology found) {
    scsi.topologyChanged(found::contains);
    sata.topologyChanged(found::contains);
  }

  private void phyDiscovered(SasAddress expander, DiscoverResponse phy, boolean mayBeHidden) {
    zoneManager.observe(expander, phy);
    if (!mayBeHidden) {
      sata.phyDiscovered(expander, phy);
    }
  }

  /** Where SCSI commands go: into SSP frames, or into the translation for SATA disks. */
  CommandSender senderFor(Target target, SasAddress address) {
    boolean isSata =
        target instanceof SataDisk
            || discovery
                .topology()
                .device(address)
                .map(Topology.Device::sata)
                .orElseGet(() -> sata.knows(address));
    return isSata ? sata : scsi;
  }

  void powerOn() {
    ports.powerOn();
    discovery.powerOn(ports, smp);
  }

  void powerOff() {
    scsi.powerOff();
    sata.powerOff();
    discovery.powerOff();
    smp.reset();
    ports.powerOff();
  }
}
