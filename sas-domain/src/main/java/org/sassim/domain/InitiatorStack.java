package org.sassim.domain;

import java.util.function.BiFunction;
import org.sassim.domain.driver.ScsiDriver;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.port.SasPorts;
import org.sassim.smp.client.SmpClient;

/** The layers above those phys of an initiator that share one SAS address. */
final class InitiatorStack implements SasPorts.Listener {
  final SasPorts ports;
  final SmpClient smp;
  final ScsiDriver scsi;

  InitiatorStack(Site site, SasAddress address, BiFunction<Site, SasPorts, ScsiDriver> newDriver) {
    ports = new SasPorts(site, address, this);
    smp = new SmpClient(site, ports);
    scsi = newDriver.apply(site, ports);
  }

  @Override
  public void broadcastReceived(PhyLink phy, Primitive broadcast) {
    if (broadcast == Primitive.BROADCAST_ASYNCHRONOUS_EVENT) {
      scsi.asynchronousEvent();
    }
  }

  void powerOn() {
    ports.powerOn();
  }

  void powerOff() {
    scsi.powerOff();
    smp.reset();
    ports.powerOff();
  }
}
