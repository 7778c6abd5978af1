package org.sassim.testkit.check;

import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** One request and one response, each in time, at one end of an SMP connection (7.18.1). */
final class SmpMonitor implements ConnectionMonitor {
  private static final long REQUEST_TIME = 100 * Ledger.MICROSECOND;
  private static final long RESPONSE_TIME = 1_900 * Ledger.MICROSECOND;

  private final Ledger ledger;
  private final boolean target;
  private boolean receivedFrame;
  private boolean sentFrame;

  SmpMonitor(Ledger ledger, TraceEvent accept) {
    this.ledger = ledger;
    this.target = accept.kind() == TraceEvent.Kind.TRANSMITTED;
    if (!target) {
      ledger.owe(
          Rule.SMP_RESPONSE_TIME,
          Ledger.end(accept) + REQUEST_TIME,
          "sent no SMP request within 100 us of the OPEN_ACCEPT");
    }
  }

  @Override
  public boolean allows(Primitive primitive) {
    return primitive == Primitive.EOF;
  }

  @Override
  public void transmitted(TraceEvent event, WireFrame frame) {
    ledger.settle(Rule.SMP_RESPONSE_TIME);
    if (sentFrame) {
      ledger.report(Rule.SMP_SEQUENCE, event, "as a second frame of an SMP connection");
    } else if (target && !receivedFrame) {
      ledger.report(Rule.SMP_SEQUENCE, event, "before it had a request");
    }
    sentFrame = true;
  }

  @Override
  public void received(TraceEvent event, WireFrame frame) {
    if (target && !receivedFrame && Frames.isValid(frame, WireFrame.Kind.SMP)) {
      ledger.owe(
          Rule.SMP_RESPONSE_TIME,
          Ledger.end(event) + RESPONSE_TIME,
          "did not answer a " + frame.name() + " within 1900 us");
    }
    receivedFrame = true;
  }
}
