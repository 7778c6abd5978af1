package org.sassim.testkit.check;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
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

  private final Ledger ledger;

  // As a transmitter of frames. A frame is seen when it is over, and judged as of its start.
  private final Deque<Long> creditSince = new ArrayDeque<>();
  private @Nullable WireFrame lastSent;
  private int unacknowledged;
  private long balancedSince;
  private boolean sentDone;

  // As a receiver of frames.
  private final Deque<TraceEvent> unanswered = new ArrayDeque<>();
  private int creditGranted;
  private boolean sentCreditBlocked;
  private boolean receivedDone;

  /** Set by a frame that the phy may discard, after which answers cannot be matched to frames. */
  private boolean mayHaveDiscarded;

  SspMonitor(Ledger ledger, TraceEvent accept) {
    this.ledger = ledger;
    if (accept.kind() == TraceEvent.Kind.TRANSMITTED) {
      ledger.owe(
          Rule.CREDIT_TIME,
          Ledger.end(accept) + Ledger.MILLISECOND,
          "granted no credit within 1 ms of its OPEN_ACCEPT");
    }
  }

  @Override
  public boolean allows(Primitive primitive) {
    return PRIMITIVES.contains(primitive.family());
  }

  @Override
  public void transmitted(TraceEvent event, Primitive primitive) {
    switch (primitive.family()) {
      case RRDY -> grant(event);
      case CREDIT_BLOCKED -> sentCreditBlocked = true;
      case ACK, NAK -> answer(event, primitive == Primitive.ACK);
      case DONE -> sentDone = true;
      case CLOSE -> {
        if (!sentDone || !receivedDone) {
          ledger.report(Rule.DONE_SEQUENCE, event, "before it had sent and received DONE");
        }
      }
      default -> {}
    }
  }

  @Override
  public void transmitted(TraceEvent event, WireFrame frame) {
    long start = Ledger.start(event);
    Long since = creditSince.poll();
    if (since == null || since > start) {
      ledger.report(Rule.CREDIT, event, "without credit");
    }
    if (sentDone) {
      ledger.report(Rule.DONE_SEQUENCE, event, "after its DONE");
    }
    if (!Frames.hasLegalLength(frame)) {
      return;
    }
    if (lastSent != null
        && (unacknowledged > 0 || balancedSince > start)
        && !mayFollow(lastSent, frame)) {
      ledger.report(Rule.INTERLOCK, event, "before its " + lastSent.name() + " was acknowledged");
    }
    lastSent = frame;
    unacknowledged++;
  }

  @Override
  public void received(TraceEvent event, Primitive primitive) {
    switch (primitive.family()) {
      case RRDY -> creditSince.addAll(Collections.nCopies(event.dwords(), Ledger.start(event)));
      case ACK, NAK -> {
        if (unacknowledged > 0) {
          unacknowledged = Math.max(0, unacknowledged - event.dwords());
          balancedSince = Ledger.start(event);
        }
      }
      case DONE -> receivedDone = true;
      default -> {}
    }
  }

  @Override
  public void received(TraceEvent event, WireFrame frame) {
    mayHaveDiscarded |=
        !frame.isWhole() || !Frames.hasLegalLength(frame) || creditGranted == 0 || receivedDone;
    creditGranted = Math.max(0, creditGranted - 1);
    if (frame.isWhole()) {
      unanswered.add(event);
    }
    expectNextAnswer();
  }

  private void grant(TraceEvent event) {
    ledger.settle(Rule.CREDIT_TIME);
    creditGranted += event.dwords();
    if (sentCreditBlocked) {
      ledger.report(Rule.CREDIT, event, "after its CREDIT_BLOCKED");
    } else if (creditGranted > MOST_CREDIT) {
      ledger.report(Rule.CREDIT, event, "for more than 255 frames");
    }
  }

  private void answer(TraceEvent event, boolean ack) {
    for (int copy = 0; copy < event.dwords(); copy++) {
      TraceEvent answered = unanswered.poll();
      if (answered == null) {
        ledger.report(Rule.ACK_BALANCE, event, "although no frame waited for one");
      } else if (!mayHaveDiscarded) {
        WireFrame frame = answered.frame().orElseThrow();
        if (ack ? !frame.isIntact() && !Frames.hasGoodCrc(frame) : frame.isIntact()) {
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
          Ledger.end(unanswered.element()) + Ledger.MILLISECOND,
          "did not acknowledge a frame within 1 ms");
    }
  }

  private static boolean mayFollow(WireFrame earlier, WireFrame later) {
    return Frames.isData(earlier)
        && Frames.isData(later)
        && Frames.tag(earlier) == Frames.tag(later);
  }
}
