package org.sassim.transport.stp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.stp.SataLink;
import org.sassim.link.stp.StpConnection;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.kernel.TracedCommand;
import org.sassim.phy.model.Failure;
import org.sassim.port.FrameRequest;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;
import org.sassim.port.Submitted;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;

/** The connections of an STP initiator port with one STP target port. */
final class StpNexus implements SataLink.Transport, HostTransport.Path, FrameRequest.Sender {
  /** After this a connection closes at the next chance, so that a busy pair shares its path. */
  private static final long CONNECT_TIME_LIMIT = Ticks.MILLISECOND;

  final HostTransport transport;

  private final Site site;
  private final SasPorts ports;
  private final StpSettings settings;
  private final SataLink link;
  private final FrameRequest connectionRequest;
  private final Timer close;
  private final List<Release> releases = new ArrayList<>(0);
  private Route route;
  private @Nullable StpConnection connection;
  private long connectedAt;
  private boolean requested;

  /** Whether this port's last CLOSE was a CLOSE (CLEAR AFFILIATION). */
  private boolean releasing;

  StpNexus(Site site, SasPorts ports, StpSettings settings, SasAddress target) {
    this.site = site;
    this.ports = ports;
    this.settings = settings;
    route = Route.to(target);
    transport = new HostTransport(site, this);
    link = new SataLink(site, SataLink.End.HOST, this);
    link.setDrainPeriod(settings.drainPeriod());
    connectionRequest = new FrameRequest(Protocol.STP, Role.INITIATOR, this);
    close = site.timer("its turn to close the connection to " + target, this::closeIfIdle);
  }

  void setRoute(Route next) {
    route = next;
  }

  Submission<Void> clearAffiliation() {
    Release release = new Release();
    releases.add(release);
    wake();
    return release;
  }

  boolean isConnected() {
    return connection != null;
  }

  void powerOff(Failure failure) {
    connection = null;
    failReleases(failure);
    transport.failAll(failure);
    link.disconnect();
    close.stop();
  }

  void connectionOpened(StpConnection opened) {
    if (connection != null) { // The target has given up the older one, or it could not have this.
      connection.requestBreak();
    }
    withdrawRequest();
    connection = opened;
    connectedAt = site.now();
    releasing = false;
    link.connect(opened.channel());
  }

  void connectionEnded(StpConnection ended) {
    if (ended == connection) {
      connection = null;
      close.stop();
      if (link.disconnect()) {
        transport.failAll(
            Failure.of(
                Failure.Kind.BROKEN, "the STP connection was broken in the middle of a FIS"));
      }
      wake();
    }
  }

  /** Only the answer to its CLOSE (CLEAR AFFILIATION) tells this port that the target has it. */
  void closeReceived() {
    if (releasing) {
      releasing = false;
      releases.forEach(release -> release.succeed(null));
      releases.clear();
      wake();
    }
  }

  @Override
  public void wake() {
    if (connection != null) {
      link.wake();
    } else if (transport.nextFisLength() == 0 && !mayRelease()) {
      withdrawRequest();
    } else if (!requested) {
      requested = true;
      connectionRequest.address(route, 0);
      ports.transmitFrame(connectionRequest);
    }
  }

  @Override
  public TracedCommand.Nexus nexus(int tag) {
    return new TracedCommand.Nexus(
        "STP", ports.sasAddress().toLong(), route.destination().toLong(), tag);
  }

  @Override
  public void escape() {
    if (connection != null && !link.isIdle() && site.now() - connectedAt >= CONNECT_TIME_LIMIT) {
      connection.requestBreak();
    }
  }

  @Override
  public Optional<Primitive> openReject() {
    return requested ? connectionRequest.openReject() : Optional.empty();
  }

  @Override
  public void transmissionStatus(TransmissionStatus status) {
    // The request has no frame, and only asks for the connection.
  }

  @Override
  public void transmissionFailed(Failure failure) {
    requested = false;
    failReleases(failure);
    transport.failUnsent(failure);
  }

  @Override
  public int nextFisLength() {
    return isOvertime() && link.isIdle() ? 0 : transport.nextFisLength();
  }

  @Override
  public void carries(long transmission) {
    transport.carries(transmission);
  }

  @Override
  public void writeFis(byte[] into) {
    transport.writeFis(into);
  }

  @Override
  public void fisTransmitted(boolean accepted) {
    transport.fisTransmitted(accepted);
  }

  @Override
  public boolean fisReceived(byte[] fis, int length) {
    return transport.fisReceived(fis, length);
  }

  @Override
  public void linkIdle() {
    close.start(
        isOvertime() && (settings.linger() < CONNECT_TIME_LIMIT || transport.nextFisLength() > 0)
            ? 0
            : settings.linger());
  }

  private void closeIfIdle() {
    if (connection != null && link.isIdle() && nextFisLength() == 0) {
      releasing = mayRelease();
      connection.close(releasing ? Primitive.CLOSE_CLEAR_AFFILIATION : Primitive.CLOSE_NORMAL);
    }
  }

  private boolean isOvertime() {
    return site.now() - connectedAt >= CONNECT_TIME_LIMIT;
  }

  private boolean mayRelease() {
    return !releases.isEmpty() && !transport.hasOutstanding();
  }

  private void withdrawRequest() {
    if (requested) {
      requested = false;
      ports.cancel(this);
    }
  }

  private void failReleases(Failure failure) {
    releases.forEach(release -> release.fail(failure));
    releases.clear();
  }

  /** A request to clear the affiliation. */
  private final class Release extends Submitted<Void> {
    Release() {
      super(site, () -> site + "'s CLOSE (CLEAR AFFILIATION) to " + route.destination());
    }

    @Override
    public boolean wasTransmitted() {
      return releasing;
    }

    @Override
    public Optional<Primitive> openReject() {
      return StpNexus.this.openReject();
    }

    @Override
    protected void withdraw() {
      releases.remove(this);
      wake();
    }
  }
}
