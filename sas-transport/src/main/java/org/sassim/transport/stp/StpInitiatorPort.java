package org.sassim.transport.stp;

import com.google.common.collect.ImmutableList;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.stp.StpConnection;
import org.sassim.link.stp.StpPort;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.port.SasPorts;

/** An STP initiator port: one SATA host for each STP target port that it deals with. */
public final class StpInitiatorPort implements StpPort {
  private final Site site;
  private final SasPorts ports;
  private final StpSettings settings;
  private final Consumer<SasAddress> linkReset;
  private final Map<SasAddress, StpNexus> targets = new LinkedHashMap<>();

  /** The consumer resets the link of the SATA device behind an address. */
  public StpInitiatorPort(
      Site site, SasPorts ports, StpSettings settings, Consumer<SasAddress> linkReset) {
    this.site = site;
    this.ports = ports;
    this.settings = settings;
    this.linkReset = linkReset;
  }

  /** Where commands for a target go. */
  public HostTransport transportTo(SasAddress target) {
    return nexusTo(target).transport;
  }

  /** Asks after the commands for targets that may have lost them, instead of timing out. */
  public void doubt(Predicate<SasAddress> isInDoubt, String reason) {
    for (StpNexus nexus : ImmutableList.copyOf(targets.values())) {
      if (nexus.transport.hasOutstanding()
          && !nexus.transport.deviceKnowsNothing()
          && isInDoubt.test(nexus.target)) {
        nexus.transport.interrupt(reason);
      }
    }
  }

  /** Fails everything that is under way. */
  public void powerOff(String reason) {
    ImmutableList.copyOf(targets.values()).forEach(nexus -> nexus.powerOff(reason));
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

  private StpNexus nexusTo(SasAddress target) {
    return targets.computeIfAbsent(
        target,
        address -> new StpNexus(site, ports, settings, address, () -> linkReset.accept(address)));
  }
}
