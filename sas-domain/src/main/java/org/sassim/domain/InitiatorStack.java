package org.sassim.domain;

import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.port.SasPorts;
import org.sassim.smp.client.SmpClient;

/** The layers above those phys of an initiator that share one SAS address. */
final class InitiatorStack implements SasPorts.Listener {
  final SasPorts ports;
  final SmpClient smp;

  InitiatorStack(Site site, SasAddress address) {
    ports = new SasPorts(site, address, this);
    smp = new SmpClient(site, ports);
  }

  void powerOn() {
    ports.powerOn();
  }

  void powerOff() {
    smp.reset();
    ports.powerOff();
  }
}
