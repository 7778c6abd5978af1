package org.sassim.expander.connection;

import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.xl.Arbitrating;
import org.sassim.link.xl.PathRequest;

/** A Request Path request inside the ECM. */
final class EcmRequest {
  final Terminal source;
  final PathRequest arguments;

  /** When the ECM takes the request up. */
  long dueAt;

  /** Where it waits, once it has been taken up. */
  @Nullable RequestQueue queue;

  Arbitrating confirmed = Arbitrating.NORMAL;

  /** Whether the Partial Pathway Timeout timer has expired during the present blockage. */
  boolean timedOut;

  EcmRequest(Terminal source, PathRequest arguments) {
    this.source = source;
    this.arguments = arguments;
  }

  /** Whether this request beats another (tables 143 and 144). */
  boolean outranks(EcmRequest other, long now) {
    if (arguments.ignoreAwt() != other.arguments.ignoreAwt()) {
      return arguments.ignoreAwt();
    }
    OpenFrame ours = arguments.openAt(now);
    OpenFrame theirs = other.arguments.openAt(now);
    int order =
        arguments.ignoreAwt()
            ? 0
            : Integer.compare(ours.arbitrationWaitTime(), theirs.arbitrationWaitTime());
    if (order == 0) {
      order = ours.source().compareTo(theirs.source());
    }
    return order != 0 ? order > 0 : ours.connectionRateCode() > theirs.connectionRateCode();
  }

  /** Whether this request has the higher pathway recovery priority (table 145). */
  boolean survives(OpenFrame other) {
    OpenFrame ours = arguments.open();
    return ours.pathwayBlockedCount() != other.pathwayBlockedCount()
        ? ours.pathwayBlockedCount() > other.pathwayBlockedCount()
        : ours.source().compareTo(other.source()) > 0;
  }
}
