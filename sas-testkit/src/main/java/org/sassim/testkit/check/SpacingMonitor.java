package org.sassim.testkit.check;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;

/** The room that one logical phy leaves between the dwords that it originates. */
final class SpacingMonitor {
  /** Of an AIP sequence (7.2.4.5), and of a NOTIFY in a row (7.2.5.3.1). */
  private static final int MOST_COPIES = 3;

  private static final int DWORDS_AFTER_NOTIFIES = 3;

  /**
   * The library's expanders repeat AIP every 200 µs, which stands for the standard's 128 dwords.
   */
  private static final long LONGEST_AIP_GAP = 250 * Ledger.MICROSECOND;

  /** Both ends of a time are rounded. */
  private static final double ROUNDING_NANOS = 2;

  /** Copies of one primitive with nothing between them. */
  private final class Row {
    @Nullable Primitive primitive;
    int copies;
    long end = Ledger.NEVER;

    long dwordsUntil(WireEvent next) {
      return Math.round((next.start() - end) / linkDword);
    }

    void add(WireEvent event, Primitive next) {
      copies = (next == primitive && dwordsUntil(event) == 0 ? copies : 0) + event.dwords();
      primitive = next;
      end = event.end();
    }
  }

  private final Ledger ledger;
  private final Row aips = new Row();
  private final Row notifies = new Row();
  private double linkDword = 1;

  /** After AIP (WAITING ON DEVICE) an expander only passes on the AIPs that it gets (7.15.6.1). */
  private boolean relaysAips;

  /** The time of a dword while rate matching is due, else zero. */
  private double connectionDword;

  private long lastPrimitiveEnd = Ledger.NEVER;

  SpacingMonitor(Ledger ledger) {
    this.ledger = ledger;
  }

  void linkUp(double dwordNanos) {
    linkDword = dwordNanos;
    relaysAips = false;
    connectionDword = 0;
  }

  /**
   * Whether the logical link is as fast as the rate that an OPEN asks for, unless that is reserved.
   */
  boolean carries(Open open) {
    return !open.hasKnownRate() || open.dwordNanos() > linkDword - 1;
  }

  void connected(Open open) {
    connectionDword = open.dwordNanos() > linkDword + 1 ? open.dwordNanos() : 0;
    lastPrimitiveEnd = Ledger.NEVER;
  }

  void disconnected() {
    connectionDword = 0;
  }

  void aipTransmitted(WireEvent event, Primitive aip, boolean arbitrates) {
    boolean followsAnother = aip != aips.primitive && aips.dwordsUntil(event) == 0;
    aips.add(event, aip);
    if (followsAnother || aips.copies > MOST_COPIES) {
      ledger.report(Rule.AIP_SPACING, event, "with no other dword after its last AIP sequence");
    }
    relaysAips |= aip == Primitive.AIP_WAITING_ON_DEVICE;
    if (arbitrates && !relaysAips) {
      ledger.owe(
          Rule.AIP_SPACING,
          aips.end + LONGEST_AIP_GAP,
          "sent no further AIP within 250 us while it arbitrated");
    } else {
      ledger.settle(Rule.AIP_SPACING);
    }
  }

  void arbitrationEnded() {
    relaysAips = false;
    ledger.settle(Rule.AIP_SPACING);
  }

  void notifyTransmitted(WireEvent event, Primitive notify) {
    boolean tooSoon =
        notify == notifies.primitive
            && notifies.copies >= MOST_COPIES
            && notifies.dwordsUntil(event) < DWORDS_AFTER_NOTIFIES;
    notifies.add(event, notify);
    if (tooSoon || notifies.copies > MOST_COPIES) {
      ledger.report(Rule.NOTIFY_SPACING, event, "more than three times without three other dwords");
    }
  }

  /** A primitive that is neither deletable nor the end of the connection. */
  void primitiveTransmitted(WireEvent event) {
    if (connectionDword != 0) {
      long gap = event.start() - lastPrimitiveEnd;
      lastPrimitiveEnd = event.end();
      if (gap < connectionDword - linkDword - ROUNDING_NANOS) {
        reportRate(event);
      } else {
        checkDuration(event);
      }
    }
  }

  void checkDuration(WireEvent event) {
    if (connectionDword != 0
        && event.end() - event.start() < (event.dwords() - 1) * connectionDword - ROUNDING_NANOS) {
      reportRate(event);
    }
  }

  private void reportRate(WireEvent event) {
    ledger.report(Rule.RATE_MATCHING, event, "faster than the connection rate");
    connectionDword = 0; // Once says it all.
  }
}
