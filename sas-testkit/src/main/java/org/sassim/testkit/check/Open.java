package org.sassim.testkit.check;

import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * A valid OPEN address frame (table 135), and when it crossed the wire.
 *
 * @param rate the code of the CONNECTION RATE field
 * @param waitTime the ARBITRATION WAIT TIME field as it is
 */
record Open(
    boolean initiator,
    int protocol,
    int rate,
    long destination,
    long source,
    int zoneGroup,
    int blockedCount,
    int waitTime,
    long start,
    long end) {
  // Codes of the PROTOCOL field (table 136).
  static final int SMP = 0;
  static final int SSP = 1;
  static final int STP = 2;

  // The codes of 1.5 and 6 Gbps (table 138).
  static final int SLOWEST_RATE = 0x8;
  static final int FASTEST_RATE = 0xA;

  /** From this ARBITRATION WAIT TIME on, the field counts milliseconds (table 139). */
  static final int LONG_WAIT = 0x8000;

  /** Forty bits at 1.5 Gbps. */
  private static final double SLOWEST_DWORD_NANOS = 40 / 1.5;

  static Open of(WireEvent event, WireFrame frame) {
    return new Open(
        (frame.byteAt(0) & 0x80) != 0,
        frame.byteAt(0) >> 4 & 7,
        frame.byteAt(1) & 0xF,
        Frames.number(frame, 4, Long.BYTES),
        Frames.sender(frame),
        frame.byteAt(20),
        frame.byteAt(21),
        (int) Frames.number(frame, 22, 2),
        event.start(),
        event.end());
  }

  boolean hasKnownRate() {
    return rate >= SLOWEST_RATE && rate <= FASTEST_RATE;
  }

  /** The time of a dword at the connection rate, or zero if that is reserved. */
  double dwordNanos() {
    return hasKnownRate() ? SLOWEST_DWORD_NANOS / (1 << (rate - SLOWEST_RATE)) : 0;
  }

  /** How long the source claims to have waited. */
  long waitNanos() {
    return waitTime < LONG_WAIT
        ? waitTime * Ledger.MICROSECOND
        : LONG_WAIT * Ledger.MICROSECOND + (waitTime - LONG_WAIT) * Ledger.MILLISECOND;
  }

  /** Whether it wins when the two cross on a link (table 142). */
  boolean outranks(Open other) {
    return waitTime != other.waitTime
        ? waitTime > other.waitTime
        : Long.compareUnsigned(source, other.source) > 0;
  }

  boolean hasSameEnds(Open other) {
    return source == other.source && destination == other.destination;
  }

  boolean asksForTheSame(Open other) {
    return hasSameEnds(other)
        && initiator == other.initiator
        && protocol == other.protocol
        && rate == other.rate;
  }
}
