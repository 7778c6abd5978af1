package org.sassim.domain.adapter;

import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Failure;
import org.sassim.port.SasPorts;
import org.sassim.smp.client.SmpClient;
import org.sassim.transport.ssp.initiator.StIfr;
import org.sassim.transport.stp.StpInitiatorPort;
import org.sassim.transport.stp.StpSettings;

/** The port and transport layers of those phys of an adapter that share one SAS address. */
public final class AdapterPorts {
  public final Site site;
  public final SasPorts ports;
  final SmpClient smp;
  final StIfr ssp;
  final StpInitiatorPort stp;

  AdapterPorts(Site site, SasAddress address, StpSettings settings, SasPorts.Listener listener) {
    this.site = site;
    ports = new SasPorts(site, address, listener);
    smp = new SmpClient(site, ports);
    ssp = StIfr.attach(site, ports);
    stp = new StpInitiatorPort(site, ports, settings);
  }

  void powerOff(Failure failure) {
    ssp.failAll(failure);
    stp.powerOff(failure);
    smp.failAll(failure);
    ports.powerOff();
  }
}
