package org.sassim.testkit.check;

import org.jspecify.annotations.Nullable;
import org.sassim.domain.access.DomainAccess;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * The connection requests of an end device for one destination, protocol and role, on all the phys
 * of its port: their fields (7.8.3), their priority (7.12.3), and their end (7.2.6.10).
 */
final class OpenMonitor {
  /** How often in a row firmware may ask in vain. Each try could be for another command. */
  static final int MOST_TRIES = 8;

  /** After such a pause a request is a new one, as when a driver polls a failed path. */
  private static final long PAUSE = 10 * Ledger.MILLISECOND;

  private static final int NO_CONNECTION_TAG = 0xFFFF;

  private final DeviceMonitor device;
  private final PeerHistory peer;

  /** The earliest time at which the Arbitration Wait Time timer can have started. */
  private long waitingSince = Ledger.NEVER;

  private long acceptedAt = Ledger.NEVER;
  private boolean waiting;

  /**
   * The start of a request that lost its link. If the phy then joined another port, the request
   * stays with the old one, and goes on when the phy is back there.
   */
  private long strandedSince = Long.MAX_VALUE;

  private int timesBlocked;

  /** The last request, if it was rejected for good. */
  private @Nullable Open abandoned;

  private Primitive reject = Primitive.OPEN_REJECT_WRONG_DESTINATION;
  private long rejectedAt = Ledger.NEVER;
  private int tries;
  private long callerProgress;

  OpenMonitor(DeviceMonitor device, PeerHistory peer) {
    this.device = device;
    this.peer = peer;
  }

  /** What is wrong with an OPEN whatever came before it, as words that follow "sent OPEN". */
  static @Nullable String faultIn(WireFrame frame, Open open) {
    if (open.protocol() > Open.STP) {
      return "with a reserved PROTOCOL";
    } else if (frame.byteAt(1) >> 4 != 0) {
      return "with reserved FEATURES";
    } else if (!open.hasKnownRate()) {
      return "with a reserved CONNECTION RATE";
    } else if (open.zoneGroup() != 0) {
      return "with a SOURCE ZONE GROUP, although it is an end device";
    } else if (Frames.number(frame, 24, Integer.BYTES) != 0) {
      return "with MORE COMPATIBLE FEATURES that are not zero";
    } else if (open.protocol() == Open.SMP && !open.initiator()) {
      return "as an SMP target port, which opens no connection";
    } else if (open.protocol() == Open.SMP && Frames.number(frame, 2, 2) != NO_CONNECTION_TAG) {
      return "for SMP with an INITIATOR CONNECTION TAG other than FFFFh";
    }
    return null;
  }

  void transmitted(Ledger ledger, WireEvent event, Open open) {
    if (!waiting && open.start() > acceptedAt + Ledger.REACTION_TIME) {
      // An OPEN that was lost with its link started the timer too.
      waitingSince =
          device.lostAt() > acceptedAt
              ? Math.min(Math.max(0, acceptedAt), strandedSince)
              : open.start();
      timesBlocked = 0;
    }
    waiting = true;
    if (device.hasMissedFrames()) {
      return;
    }
    if (open.waitTime() >= Open.LONG_WAIT
        && open.waitNanos() > open.start() - waitingSince + Ledger.REACTION_TIME) {
      ledger.report(
          Rule.OPEN_FIELDS,
          event,
          "with an ARBITRATION WAIT TIME of %04Xh, which is longer than it has waited"
              .formatted(open.waitTime()));
    } else if (open.blockedCount() > timesBlocked) {
      ledger.report(
          Rule.OPEN_FIELDS,
          event,
          "with a PATHWAY BLOCKED COUNT of %s after %s such rejects"
              .formatted(open.blockedCount(), timesBlocked));
    }
    Open rejected = abandoned;
    if (rejected != null && open.start() >= rejectedAt) {
      checkRetry(ledger, event, open, rejected);
    }
  }

  void accepted(long time) {
    if (waiting && device.lostAt() > waitingSince) {
      strandedSince = Math.min(strandedSince, waitingSince);
    }
    acceptedAt = time;
    waiting = false;
    abandoned = null;
    tries = 0;
  }

  /**
   * An OPEN_REJECT came.
   *
   * @param answered the request that it surely ended, if any
   */
  void rejected(Primitive answer, long time, @Nullable Open answered) {
    abandoned = null;
    switch (answer) {
      case OPEN_REJECT_RETRY, OPEN_REJECT_RESERVED_CONTINUE_0, OPEN_REJECT_RESERVED_CONTINUE_1 -> {
        tries = 0;
        return;
      }
      case OPEN_REJECT_PATHWAY_BLOCKED,
          OPEN_REJECT_RESERVED_STOP_0,
          OPEN_REJECT_RESERVED_STOP_1 -> {
        timesBlocked++;
        tries = 0;
      }
      case OPEN_REJECT_NO_DESTINATION,
          OPEN_REJECT_RESERVED_INITIALIZE_0,
          OPEN_REJECT_RESERVED_INITIALIZE_1 ->
          tries = 0;
      default -> abandon(answer, time, answered);
    }
    peer.nexusMayBeLost(time);
  }

  /** A BREAK ended the request, perhaps before the phy took in its answer. */
  void brokenOff(long time) {
    abandoned = null;
    peer.nexusMayBeLost(time);
  }

  private void abandon(Primitive answer, long time, @Nullable Open answered) {
    long progress = device.callerProgress();
    boolean sameNeed =
        progress == callerProgress
            && progress != DomainAccess.NO_OPEN_REQUEST
            && device.upsetAt() < rejectedAt
            && answered != null
            && !hasNewRequest(answered)
            && answered.start() < rejectedAt + PAUSE;
    tries = sameNeed ? tries + 1 : 1;
    callerProgress = progress;
    abandoned = answered;
    reject = answer;
    rejectedAt = time;
  }

  private void checkRetry(Ledger ledger, WireEvent event, Open open, Open rejected) {
    boolean wantsSlower =
        reject == Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED
            && rejected.rate() > Open.SLOWEST_RATE;
    if (wantsSlower && open.rate() < rejected.rate()) {
      return;
    }
    long sinceReject = open.start() - rejectedAt;
    // In a wide port another phy may have been given its OPEN before the reject came, or have taken
    // the frames that the rejected request was for.
    boolean narrow = device.isNarrow(open.source());
    String evidence = null;
    if ((narrow || sinceReject > Ledger.REACTION_TIME)
        && open.waitTime() > rejected.waitTime()
        && open.waitNanos() > sinceReject + Ledger.MICROSECOND) {
      evidence = "with the ARBITRATION WAIT TIME of that request";
    } else if (narrow && !wantsSlower && isSspTarget(open) && !peer.sentRequestSince(rejectedAt)) {
      evidence = "for commands that ended with that I_T nexus loss";
    } else if (tries >= MOST_TRIES && sinceReject < PAUSE && mustGiveUp(open)) {
      evidence = "which it has had %s times in a row".formatted(tries);
    }
    if (evidence != null) {
      tries = 0;
      ledger.report(Rule.ABANDONED_REQUEST, event, "again after " + reject + ", " + evidence);
    }
  }

  /**
   * A discover process has any number of SMP requests in line, and nothing tells a host when
   * another gives up its affiliation.
   */
  private boolean mustGiveUp(Open open) {
    return open.protocol() != Open.SMP
        && !(open.protocol() == Open.STP && reject == Primitive.OPEN_REJECT_STP_RESOURCES_BUSY)
        && device.upsetAt() < rejectedAt
        && device.callerProgress() == callerProgress
        && !hasNewRequest(open);
  }

  /** Zoning can let commands reach a target whose answers it rejects. Each is a new need. */
  private boolean hasNewRequest(Open open) {
    return isSspTarget(open) && peer.sentRequestSince(rejectedAt);
  }

  private static boolean isSspTarget(Open open) {
    return open.protocol() == Open.SSP && !open.initiator();
  }
}
