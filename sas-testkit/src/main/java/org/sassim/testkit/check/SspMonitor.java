package org.sassim.testkit.check;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** Credit, interlocks, acknowledgements and DONE at one end of an SSP connection (7.16). */
final class SspMonitor implements ConnectionMonitor {
  static final ImmutableSet<Primitive.Family> PRIMITIVES =
      Sets.immutableEnumSet(
          Primitive.Family.ACK,
          Primitive.Family.NAK,
          Primitive.Family.RRDY,
          Primitive.Family.CREDIT_BLOCKED,
          Primitive.Family.DONE,
          Primitive.Family.EOF);
  private static final int MOST_CREDIT = 255;

  private record Arrival(boolean intact, boolean goodCrc, long end) {}

  private final Ledger ledger;
  private final PeerHistory peer;
  private final boolean initiator;
  private final long connectedAt;

  // As a transmitter of frames. A frame is seen when it is over, and judged as of its start.
  private final Deque<Long> creditSince = new ArrayDeque<>();

  /** The last frame, unless that was DATA, which would be costly to keep. */
  private @Nullable WireFrame lastInterlocked;

  /** The tag of the last frame, if that was DATA. */
  private int lastDataTag = SspFrames.NONE;

  private int unacknowledged;
  private long balancedSince;
  private boolean sentDone;
  private SspRoleMonitor.Receipt lastReceipt = SspRoleMonitor.Receipt.NOBODY;
  private long lastSentAt;
  private long lastSentEnd = Ledger.NEVER;
  private long lastNakAt = Ledger.NEVER;

  // As a receiver of frames.
  private final Deque<Arrival> unanswered = new ArrayDeque<>();
  private int unseenFrames;
  private int creditGranted;
  private boolean sentCreditBlocked;
  private boolean receivedDone;

  /** Set by a frame that the phy may discard, after which answers cannot be matched to frames. */
  private boolean mayHaveDiscarded;

  SspMonitor(Ledger ledger, WireEvent accept, PeerHistory peer, boolean initiator) {
    this.ledger = ledger;
    this.peer = peer;
    this.initiator = initiator;
    this.connectedAt = accept.start();
    if (accept.kind() == TraceEvent.Kind.TRANSMITTED) {
      ledger.owe(
          Rule.CREDIT_TIME,
          accept.end() + Ledger.MILLISECOND,
          "granted no credit within 1 ms of its OPEN_ACCEPT");
    }
  }

  @Override
  public boolean allows(Primitive primitive) {
    return PRIMITIVES.contains(primitive.family());
  }

  @Override
  public WireFrame.Kind kindOf(WireFrame frame) {
    return Frames.isSspOrSmp(frame) ? WireFrame.Kind.SSP : frame.kind();
  }

  @Override
  public void transmitted(WireEvent event, Primitive primitive) {
    switch (primitive.family()) {
      case RRDY -> grant(event);
      case CREDIT_BLOCKED -> sentCreditBlocked = true;
      case ACK, NAK -> answer(event, primitive == Primitive.ACK);
      case DONE -> {
        sentDone = true;
        if (primitive == Primitive.DONE_NORMAL) {
          confirmLastFrame();
        }
      }
      case CLOSE -> {
        if (!sentDone || !receivedDone) {
          ledger.report(Rule.DONE_SEQUENCE, event, "before it had sent and received DONE");
        }
      }
      default -> {}
    }
  }

  @Override
  public void transmitted(WireEvent event, WireFrame frame, boolean valid) {
    long start = event.start();
    Long since = creditSince.poll();
    if (since == null || since > start) {
      ledger.report(Rule.CREDIT, event, "without credit");
    }
    if (sentDone) {
      ledger.report(Rule.DONE_SEQUENCE, event, "after its DONE");
    }
    if (!Frames.isSspOrSmp(frame) || !Frames.hasLegalLength(frame, WireFrame.Kind.SSP)) {
      return;
    }
    int dataTag = SspFrames.type(frame) == SspFrames.DATA ? SspFrames.tag(frame) : SspFrames.NONE;
    if ((unacknowledged > 0 || balancedSince > start)
        && (dataTag == SspFrames.NONE || dataTag != lastDataTag)) {
      String last = lastInterlocked == null ? "DATA" : lastInterlocked.name();
      ledger.report(Rule.INTERLOCK, event, "before its " + last + " was acknowledged");
    }
    confirmLastFrame();
    lastInterlocked = dataTag == SspFrames.NONE ? event.keptFrame() : null;
    lastDataTag = dataTag;
    lastSentAt = start;
    lastSentEnd = event.end();
    unacknowledged++;
    lastReceipt = valid ? checkContent(event, frame) : SspRoleMonitor.Receipt.NOBODY;
    if (lastNakAt >= start) {
      lastReceipt.refused();
    }
  }

  /** Whether a frame that has been reported had not ended by a time. */
  boolean wasSendingAt(long time) {
    return lastSentEnd > time;
  }

  private SspRoleMonitor.Receipt checkContent(WireEvent event, WireFrame frame) {
    String fault = SspFrames.hashFaultIn(frame, peer);
    if (fault != null) {
      ledger.report(Rule.HASHED_ADDRESS, event, fault);
    }
    if (SspFrames.isOfTheOtherRole(frame, initiator)) {
      ledger.report(
          Rule.FRAME_DIRECTION,
          event,
          "in a connection in which it is the " + (initiator ? "initiator" : "target"));
      return SspRoleMonitor.Receipt.NOBODY;
    }
    fault = SspFrames.faultIn(frame);
    if (fault != null) {
      ledger.report(Rule.SSP_FIELDS, event, fault);
    }
    return peer.ssp(initiator).transmitted(ledger, event, frame, connectedAt);
  }

  /** Only by going on does a phy show that an ACK reached it in time. */
  private void confirmLastFrame() {
    if (unacknowledged == 0 && lastNakAt < lastSentAt) {
      lastReceipt.acknowledged();
    }
  }

  @Override
  public void received(WireEvent event, Primitive primitive) {
    switch (primitive.family()) {
      case RRDY -> {
        for (int copy = 0; copy < event.dwords(); copy++) {
          creditSince.add(event.start());
        }
      }
      case ACK, NAK -> {
        if (primitive != Primitive.ACK) {
          lastNakAt = event.end();
          lastReceipt.refused();
        }
        if (unacknowledged > 0) {
          unacknowledged = Math.max(0, unacknowledged - event.dwords());
          balancedSince = event.start();
        }
      }
      case DONE -> receivedDone = true;
      default -> {}
    }
  }

  @Override
  public void received(WireEvent event, WireFrame frame) {
    if (!Frames.isSspOrSmp(frame)) {
      return;
    }
    boolean legal = Frames.hasLegalLength(frame, WireFrame.Kind.SSP);
    mayHaveDiscarded |=
        !frame.isWhole()
            || !legal
            || creditGranted == 0
            || receivedDone
            || event.start() < connectedAt;
    creditGranted = Math.max(0, creditGranted - 1);
    if (frame.isWhole()) {
      boolean intact = frame.isIntact();
      unanswered.add(
          new Arrival(intact, intact || (legal && Frames.hasGoodCrc(frame)), event.end()));
      if (intact && legal) {
        peer.ssp(initiator).received(frame, event.end());
      }
    }
    expectNextAnswer();
  }

  @Override
  public void unseenFrameReceived() {
    mayHaveDiscarded = true;
    unseenFrames++;
    creditGranted = Math.max(0, creditGranted - 1);
    expectNextAnswer();
  }

  private void grant(WireEvent event) {
    ledger.settle(Rule.CREDIT_TIME);
    creditGranted += event.dwords();
    if (sentCreditBlocked) {
      ledger.report(Rule.CREDIT, event, "after its CREDIT_BLOCKED");
    } else if (creditGranted > MOST_CREDIT) {
      ledger.report(Rule.CREDIT, event, "for more than 255 frames");
    }
  }

  private void answer(WireEvent event, boolean ack) {
    for (int copy = 0; copy < event.dwords(); copy++) {
      Arrival answered = unanswered.poll();
      if (answered == null && unseenFrames > 0) {
        unseenFrames--;
      } else if (answered == null) {
        ledger.report(Rule.ACK_BALANCE, event, "although no frame waited for one");
      } else if (!mayHaveDiscarded) {
        if (ack ? !answered.goodCrc : answered.intact) {
          ledger.report(
              Rule.ACK_BALANCE, event, ack ? "for a frame with a bad CRC" : "for a good frame");
        }
      }
    }
    expectNextAnswer();
  }

  private void expectNextAnswer() {
    if (mayHaveDiscarded || unanswered.isEmpty()) {
      ledger.settle(Rule.ACK_TIME);
    } else {
      ledger.owe(
          Rule.ACK_TIME,
          unanswered.element().end + Ledger.MILLISECOND,
          "did not acknowledge a frame within 1 ms");
    }
  }
}
