package org.sassim.testkit.check;

import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** How one logical phy answers BREAK (7.12.5, 7.12.8). */
final class BreakMonitor {
  private enum Capable {
    UNKNOWN,
    YES,
    NO,
    /** Its IDENTIFY address frames disagree. */
    EITHER;

    Capable and(WireFrame identify) {
      Capable stated = (identify.byteAt(21) & 1) != 0 ? YES : NO; // BREAK_REPLY CAPABLE
      return this == UNKNOWN || this == stated ? stated : EITHER;
    }
  }

  /** A receiver takes copies for one sequence unless six other dwords part them (7.2.4.7). */
  private static final long SEQUENCE_GAP = Ledger.MICROSECOND;

  private final Ledger ledger;
  private Capable own = Capable.UNKNOWN;
  private Capable far = Capable.UNKNOWN;

  /** How many BREAKs the phy may have detected and not answered. Stray copies can add up to one. */
  private int unanswered;

  private long lastCopyAt = Ledger.NEVER;
  private long lastAnswerAt = Ledger.NEVER;
  private boolean owesReply;

  BreakMonitor(Ledger ledger) {
    this.ledger = ledger;
  }

  void linkDown() {
    own = Capable.UNKNOWN;
    far = Capable.UNKNOWN;
    unanswered = 0;
    owesReply = false;
  }

  void identifyTransmitted(WireFrame identify) {
    own = own.and(identify);
  }

  void identifyReceived(WireFrame identify) {
    far = far.and(identify);
  }

  void unseenIdentifyReceived() {
    far = Capable.EITHER;
  }

  /**
   * Copies of BREAK came.
   *
   * @param connected whether the phy surely is in a connection
   * @param listening whether it surely has finished its identification sequence
   */
  void received(WireEvent event, boolean connected, boolean listening) {
    boolean detected =
        event.dwords() >= Primitive.BREAK.sequence().detectedAfter()
            && event.start() > lastCopyAt + SEQUENCE_GAP
            && event.start() > lastAnswerAt; // A long run is reported after its answer.
    lastCopyAt = event.end();
    unanswered++;
    if (detected && (connected || (listening && isEnabled()))) {
      owesReply = isEnabled();
      ledger.owe(
          Rule.BREAK_RESPONSE_TIME,
          lastCopyAt + Ledger.MILLISECOND,
          "did not answer a BREAK within 1 ms");
    }
  }

  void closeTransmitted() {
    if (!owesReply) {
      ledger.settle(Rule.BREAK_RESPONSE_TIME);
    }
  }

  /** The phy's own BREAK may have crossed the other's, but then it answers that too (table 148). */
  void breakTransmitted(WireEvent event) {
    lastAnswerAt = event.start();
    ledger.settle(Rule.BREAK_RESPONSE_TIME);
    if (owesReply) {
      ledger.owe(
          Rule.BREAK_REPLY,
          event.end() + Ledger.REACTION_TIME,
          "answered a BREAK with BREAK, although both phys are BREAK_REPLY CAPABLE");
    }
  }

  /**
   * The phy sent BREAK_REPLY.
   *
   * @param itsOwn false if an expander may only have passed it on
   */
  void replyTransmitted(WireEvent event, boolean itsOwn) {
    lastAnswerAt = event.start();
    ledger.settle(Rule.BREAK_RESPONSE_TIME);
    ledger.settle(Rule.BREAK_REPLY);
    owesReply = false;
    if (!itsOwn || own == Capable.UNKNOWN) {
      return;
    }
    if (own == Capable.NO || far == Capable.NO) {
      ledger.report(Rule.BREAK_REPLY, event, "although a phy of the link is not capable of it");
    } else if (unanswered == 0) {
      ledger.report(Rule.BREAK_REPLY, event, "without a BREAK to answer");
    }
    unanswered = Math.max(0, unanswered - 1);
  }

  private boolean isEnabled() {
    return own == Capable.YES && far == Capable.YES;
  }
}
