package org.sassim.transport.stp;

import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.stp.SataLink;
import org.sassim.link.stp.StpConnection;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.port.FrameRequest;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;
import org.sassim.port.TransmissionStatus;

/** The connections and the affiliation of an STP initiator port with one STP target port. */
final class StpNexus implements SataLink.Transport, HostTransport.Path, FrameRequest.Sender {
  /** After this a connection closes at the next chance, so that a busy pair shares its path. */
  private static final long CONNECT_TIME_LIMIT = Ticks.MILLISECOND;

  /** How long a target is tried that another host holds: the usual I_T nexus loss time. */
  private static final long PATIENCE = 2 * Ticks.SECOND;

  private static final long SHORTEST_BACKOFF = 20 * Ticks.MICROSECOND;
  private static final long LONGEST_BACKOFF = Ticks.MILLISECOND;

  /** A host that is never idle releases its affiliation this often, for this long (G.3.3). */
  private static final long TENURE = 50 * Ticks.MILLISECOND;

  private static final long GIVING_WAY = LONGEST_BACKOFF + 200 * Ticks.MICROSECOND;
  private static final long NOT_REFUSED = -1;

  final SasAddress target;
  final HostTransport transport;

  private final Site site;
  private final SasPorts ports;
  private final StpSettings settings;
  private final Runnable linkReset;
  private final SataLink link;
  private final FrameRequest connectionRequest;
  private final Timer close;
  private final Timer backoff;
  private final Timer tenure;
  private @Nullable StpConnection connection;
  private long connectedAt;
  private boolean requested;
  private long refusedSince = NOT_REFUSED;
  private long nextBackoff = SHORTEST_BACKOFF;

  /** Whether the target may have an affiliation that this port has to release. */
  private boolean affiliated;

  private boolean releasing;
  private boolean tenureOver;

  StpNexus(Site site, SasPorts ports, StpSettings settings, SasAddress target, Runnable linkReset) {
    this.site = site;
    this.ports = ports;
    this.settings = settings;
    this.target = target;
    this.linkReset = linkReset;
    transport = new HostTransport(site, this, settings.commandTimeout());
    link = new SataLink(site, SataLink.End.HOST, this);
    link.setDrainPeriod(settings.drainPeriod());
    connectionRequest = new FrameRequest(Protocol.STP, Role.INITIATOR, this);
    connectionRequest.address(target, 0);
    close = site.timer("its turn to close the connection to " + target, this::closeIfIdle);
    backoff = site.timer("another try to reach " + target, this::wake);
    tenure = site.timer("its turn to release " + target, this::endTenure);
  }

  boolean isConnected() {
    return connection != null;
  }

  void powerOff(String reason) {
    connection = null;
    link.disconnect();
    affiliated = false;
    transport.giveUp(reason);
    ports.cancel(this);
    close.stop();
    backoff.stop();
    tenure.stop();
  }

  void connectionOpened(StpConnection opened) {
    if (connection != null) { // The target has given up the older one, or it could not have this.
      connection.requestBreak();
    }
    connection = opened;
    connectedAt = site.now();
    requested = false;
    releasing = false;
    forgetRefusals();
    if (!affiliated && !settings.keepsAffiliations()) {
      affiliated = true;
      tenure.startHousekeeping(TENURE);
    }
    link.connect(opened.channel());
  }

  void connectionEnded(StpConnection ended) {
    if (ended == connection) {
      connection = null;
      close.stop();
      if (link.disconnect()) {
        transport.interrupt("the STP connection was broken in the middle of a FIS");
      }
      wake();
    }
  }

  /** Only the answer to its CLOSE (CLEAR AFFILIATION) tells this port that the target has it. */
  void closeReceived() {
    if (releasing) {
      ports.cancel(this);
      requested = false;
      if (tenureOver) {
        backoff.start(GIVING_WAY);
      }
      forgetAffiliation();
    }
  }

  @Override
  public void wake() {
    if (connection != null) {
      link.wake();
    } else if (transport.nextFisLength() == 0 && !mayRelease()) {
      if (requested) {
        requested = false;
        ports.cancel(this);
      }
    } else if (!requested && !backoff.isRunning()) {
      requested = true;
      ports.transmitFrame(connectionRequest);
    }
  }

  @Override
  public void stalled() {
    if (connection != null && !link.isIdle()) {
      connection.requestBreak();
    }
  }

  @Override
  public void resetLink() {
    linkReset.run();
  }

  /** No connection came of the request. */
  @Override
  public void transmissionStatus(TransmissionStatus status) {
    requested = false;
    boolean busy = status == TransmissionStatus.STP_RESOURCES_BUSY;
    boolean mayPass =
        busy
            || status == TransmissionStatus.BREAK_RECEIVED
            || status == TransmissionStatus.NO_PHYS_IN_PORT
            || status == TransmissionStatus.HARD_RESET_RECEIVED;
    refusedSince = refusedSince == NOT_REFUSED ? site.now() : refusedSince;
    if (mayPass && site.now() - refusedSince < PATIENCE) {
      backoff.start(nextBackoff);
      nextBackoff = Math.min(2 * nextBackoff, LONGEST_BACKOFF);
      if (busy) {
        forgetAffiliation();
      }
      return;
    }
    forgetRefusals();
    affiliated = false;
    transport.giveUp(status + (busy ? ": another initiator has the affiliation" : ""));
    forgetAffiliation();
  }

  @Override
  public int nextFisLength() {
    return isOvertime() && link.isIdle() ? 0 : transport.nextFisLength();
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
    return affiliated && !transport.hasOutstanding();
  }

  private void endTenure() {
    tenureOver = true;
    transport.setPaused(true);
  }

  private void forgetAffiliation() {
    affiliated = false;
    releasing = false;
    tenureOver = false;
    tenure.stop();
    transport.setPaused(false);
  }

  private void forgetRefusals() {
    backoff.stop();
    refusedSince = NOT_REFUSED;
    nextBackoff = SHORTEST_BACKOFF;
  }
}
