package org.sassim.transport.smp;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.port.PortLayer;
import org.sassim.port.Role;
import org.sassim.port.TransportLayer;

/** The transport layer of an SMP initiator port: an MT_IP for each target, side by side. */
public final class SmpInitiatorPort implements TransportLayer {
  private final Site site;
  private final PortLayer port;
  private final Map<SasAddress, MtIp> machines = new LinkedHashMap<>();

  private SmpInitiatorPort(Site site, PortLayer port) {
    this.site = site;
    this.port = port;
  }

  /** Becomes the SMP initiator transport layer of the port. */
  public static SmpInitiatorPort attach(Site site, PortLayer port) {
    SmpInitiatorPort transport = new SmpInitiatorPort(site, port);
    port.attach(Protocol.SMP, Role.INITIATOR, transport);
    return transport;
  }

  /** Makes the one machine that talks to this target. */
  public MtIp newMachine(SasAddress target, MtIp.Application application) {
    checkArgument(!machines.containsKey(target), "%s already has an MT_IP for %s", site, target);
    MtIp machine = new MtIp(site, port, target, application);
    machines.put(target, machine);
    return machine;
  }

  @Override
  public void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced) {
    MtIp machine = machines.get(source);
    if (machine != null) {
      machine.frameReceived(frame, length);
    }
  }

  @Override
  public void smpConnectionClosed(SasAddress peer) {
    MtIp machine = machines.get(peer);
    if (machine != null) {
      machine.connectionClosed();
    }
  }
}
