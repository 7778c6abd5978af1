package org.sassim.transport.stp;

import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.stp.StpConnection;
import org.sassim.link.stp.StpPort;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Failure;
import org.sassim.port.SasPorts;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;

/** An STP initiator port: one SATA host for each STP target port that it deals with. */
public final class StpInitiatorPort implements StpPort {
  private final Site site;
  private final SasPorts ports;
  private final StpSettings settings;
  private final Map<SasAddress, StpNexus> targets = new LinkedHashMap<>();

  /** Becomes the STP port of these ports. */
  public StpInitiatorPort(Site site, SasPorts ports, StpSettings settings) {
    this.site = site;
    this.ports = ports;
    this.settings = settings;
    ports.attach(this);
  }

  /** Where commands for a target go. The route holds for the connections from now on. */
  public HostTransport transportBy(Route route) {
    return nexusBy(route).transport;
  }

  /** Ends a connection with CLOSE (CLEAR AFFILIATION), as soon as no command is outstanding. */
  public Submission<Void> clearAffiliation(Route route) {
    return nexusBy(route).clearAffiliation();
  }

  /** Fails everything that is under way. */
  public void powerOff(Failure failure) {
    targets.values().forEach(nexus -> nexus.powerOff(failure));
    targets.clear();
  }

  /** A port has one connection at a time with a target (7.17.5). */
  @Override
  public Primitive answerTo(OpenFrame open) {
    return nexusTo(open.source()).isConnected()
        ? Primitive.OPEN_REJECT_RETRY
        : Primitive.OPEN_ACCEPT;
  }

  @Override
  public void connectionOpened(StpConnection connection) {
    nexusTo(connection.peer()).connectionOpened(connection);
  }

  @Override
  public void connectionEnded(StpConnection connection) {
    nexusTo(connection.peer()).connectionEnded(connection);
  }

  @Override
  public void closeReceived(SasAddress peer, Primitive close) {
    nexusTo(peer).closeReceived();
  }

  private StpNexus nexusBy(Route route) {
    StpNexus nexus = nexusTo(route.destination());
    nexus.setRoute(route);
    return nexus;
  }

  private StpNexus nexusTo(SasAddress target) {
    return targets.computeIfAbsent(target, address -> new StpNexus(site, ports, settings, address));
  }
}
