package org.sassim.transport.smp;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.port.PortLayer;
import org.sassim.port.Role;
import org.sassim.port.TransportLayer;

/** The transport layer of an SMP target port: an MT_TP for each initiator that has called. */
public final class SmpTargetPort implements TransportLayer {
  private final Site site;
  private final PortLayer port;
  private final MtTp.Application application;
  private final Map<SasAddress, MtTp> machines = new LinkedHashMap<>();

  private SmpTargetPort(Site site, PortLayer port, MtTp.Application application) {
    this.site = site;
    this.port = port;
    this.application = application;
  }

  /** Becomes the SMP target transport layer of the port. */
  @CanIgnoreReturnValue
  public static SmpTargetPort attach(Site site, PortLayer port, MtTp.Application application) {
    SmpTargetPort transport = new SmpTargetPort(site, port, application);
    port.attach(Protocol.SMP, Role.TARGET, transport);
    return transport;
  }

  @Override
  public void frameReceived(SasAddress source, byte[] frame, int length, boolean balanced) {
    machines
        .computeIfAbsent(source, initiator -> new MtTp(site, port, initiator, application))
        .frameReceived(frame, length);
  }

  @Override
  public void smpConnectionClosed(SasAddress peer) {
    MtTp machine = machines.get(peer);
    if (machine != null) {
      machine.connectionClosed();
    }
  }

  @Override
  public void hardResetReceived(Predicate<SasAddress> isBehindPort) {
    machines.keySet().stream().filter(isBehindPort).toList().forEach(this::smpConnectionClosed);
  }
}
