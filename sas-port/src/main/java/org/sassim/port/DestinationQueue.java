package org.sassim.port;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Backoff;
import org.sassim.phy.model.Failure;
import org.sassim.port.hardware.Route;

/**
 * The pending Tx Frame messages of one port for one destination, protocol and role, with the
 * context that their connection request keeps from one attempt to the next (8.2.2.3.2).
 */
final class DestinationQueue {
  private static final long NOT_RUNNING = -1;

  /** The wait after a first reject. It doubles with each further one, so that waiting is cheap. */
  private static final Duration SHORTEST_BACKOFF = Duration.ofNanos(10_000);

  private static final Duration LONGEST_BACKOFF = Duration.ofMillis(5);

  final PlOc port;
  final Peer peer;
  final Protocol protocol;
  final Role role;
  final WaitingFrames frames = new WaitingFrames();

  final WidthProbe widthProbe = new WidthProbe();

  /** The phys that are connected for this nexus, or are trying to be. */
  int phys;

  /** Whether the nexus stands in its port's line for a phy. */
  boolean inLine;

  private final Site site;
  private final Timer backoff;
  private final Backoff waits = new Backoff(SHORTEST_BACKOFF, LONGEST_BACKOFF);
  private long waitingSince = NOT_RUNNING;
  private long lostAt = NOT_RUNNING;
  private int pathwayBlockedCount;
  private @Nullable Primitive lastReject;

  DestinationQueue(Site site, PlOc port, Peer peer, Protocol protocol, Role role) {
    this.site = site;
    this.port = port;
    this.peer = peer;
    this.protocol = protocol;
    this.role = role;
    this.backoff = site.timer("another try to reach " + peer.address, () -> port.backoffOver(this));
  }

  /** That of the first frame, for which the next connection is opened. There must be one. */
  Route route() {
    return frames.get(0).route();
  }

  /** A request that lost to another has no more need once its frames have gone another way. */
  FrameRequest takeFrame(int index) {
    FrameRequest frame = frames.remove(index);
    if (frames.isEmpty()) {
      restartArbitration();
    }
    return frame;
  }

  void rejected(Primitive reject) {
    lastReject = reject;
    frames.forEach(frame -> frame.setOpenReject(reject));
  }

  void forgetRejects() {
    if (lastReject != null) {
      frames.forEach(frame -> frame.setOpenReject(null));
    }
  }

  /** The failure for an expired I_T Nexus Loss timer. */
  Failure loss() {
    return lastReject == null
        ? PortFailures.I_T_NEXUS_LOSS
        : PortFailures.I_T_NEXUS_LOSS.withOpenReject(lastReject);
  }

  /** The next OPEN address frame. The first starts the Arbitration Wait Time timer. */
  OpenFrame nextOpen(SasAddress source, LinkRate linkRate) {
    if (waitingSince == NOT_RUNNING) {
      waitingSince = site.now();
    }
    Route route = route();
    LinkRate wanted = route.isRateExact() ? route.rate().orElseThrow() : peer.rate;
    LinkRate rate = wanted.isFasterThan(linkRate) ? linkRate : wanted;
    boolean initiator = role == Role.INITIATOR;
    OpenFrame open = OpenFrame.of(initiator, protocol, rate, peer.address, source);
    int tag = initiator ? route.connectionTag() : peer.initiatorConnectionTag;
    return (protocol == Protocol.SMP ? open : open.withInitiatorConnectionTag(tag)) // 7.8.3
        .withPathwayBlockedCount(pathwayBlockedCount)
        .afterWaiting(site.now() - waitingSince);
  }

  /** Forgets earlier attempts: they succeeded, or nothing is left to send. */
  void startAfresh() {
    backoff.stop();
    waits.reset();
    lastReject = null;
    restartArbitration();
    stopNexusLossTimer();
  }

  void restartArbitration() {
    waitingSince = NOT_RUNNING;
    pathwayBlockedCount = 0;
  }

  void retryReceived(boolean continueAwt) {
    if (!continueAwt) {
      restartArbitration();
    }
  }

  void pathwayBlocked() {
    pathwayBlockedCount++;
  }

  /** Waits before the next attempt, but not beyond the I_T nexus loss time. */
  void backOff(long atLeast) {
    long until = site.now() + Math.max(Ticks.of(waits.next()), atLeast);
    backoff.startAt(lostAt == NOT_RUNNING ? until : Math.max(site.now(), Math.min(until, lostAt)));
  }

  /** Waits for the running I_T Nexus Loss timer. */
  void awaitNexusLoss() {
    backoff.startAt(Math.max(site.now(), lostAt));
  }

  void stopBackingOff() {
    backoff.stop();
  }

  boolean isBusy() {
    return phys > 0 || !frames.isEmpty();
  }

  boolean isBackingOff() {
    return backoff.isRunning();
  }

  void runNexusLossTimer(long ticks) {
    if (lostAt == NOT_RUNNING) {
      lostAt = site.now() + ticks;
    }
  }

  void stopNexusLossTimer() {
    lostAt = NOT_RUNNING;
  }

  boolean isLost() {
    return lostAt != NOT_RUNNING && site.now() >= lostAt;
  }
}
