package org.sassim.testkit.check;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * Judges what one logical phy transmits by what that same phy has received. So a fault on a cable
 * is never held against a device: the receiver saw the damaged dwords, and is judged by those.
 *
 * <p>A phy's view of a connection begins with the OPEN_ACCEPT, and ends when the phy itself sends
 * CLOSE, BREAK or BREAK_REPLY.
 */
final class PhyMonitor {
  private enum Phase {
    /** The checker came late, and waits for a link or a connection request to begin. */
    UNKNOWN,
    DOWN,
    SATA,
    IDENTIFYING,
    IDENTIFIED
  }

  private static final int DWORDS_TO_FIRST_AIP = 128;

  /** The other phy may finish its reset sequence first, and send its IDENTIFY so much earlier. */
  private static final long LINK_UP_SKEW = 100 * Ledger.MICROSECOND;

  private final Ledger ledger;
  private final boolean expander;
  private Phase phase = Phase.UNKNOWN;
  private double dwordNanos;
  private long ownAddress;
  private @Nullable WireFrame ownRequest;
  private @Nullable TraceEvent theirRequest;
  private @Nullable ConnectionMonitor connection;

  /** Both ends have finished the last identification, CLOSE or BREAK, so an OPEN must be heard. */
  private boolean sentItsPart;

  private boolean receivedItsPart;

  private long lastIdentifyReceived = Long.MIN_VALUE;

  PhyMonitor(Ledger ledger, boolean expander) {
    this.ledger = ledger;
    this.expander = expander;
  }

  Ledger ledger() {
    return ledger;
  }

  void accept(TraceEvent event) {
    ledger.collectOverdue(Ledger.start(event));
    switch (event.kind()) {
      case LINK_UP -> linkUp(event);
      case LINK_DOWN -> restart(Phase.DOWN);
      case TRANSMITTED -> {
        event.primitive().ifPresent(primitive -> transmitted(event, primitive));
        event.frame().filter(WireFrame::isWhole).ifPresent(frame -> transmitted(event, frame));
      }
      case RECEIVED -> {
        event.primitive().ifPresent(primitive -> received(event, primitive));
        event.frame().ifPresent(frame -> received(event, frame));
      }
      default -> {}
    }
  }

  private void linkUp(TraceEvent event) {
    TraceEvent.Link link = event.link().orElseThrow();
    restart(link.sata() ? Phase.SATA : Phase.IDENTIFYING);
    receivedItsPart = lastIdentifyReceived > Ledger.start(event) - LINK_UP_SKEW;
    dwordNanos = (double) Ticks.perDword(link.rate()) * link.logicalLinks() / Ticks.NANOSECOND;
  }

  private void restart(Phase next) {
    phase = next;
    ownRequest = null;
    theirRequest = null;
    connection = null;
    sentItsPart = false;
    receivedItsPart = false;
    ledger.settleAll();
  }

  private void transmitted(TraceEvent event, Primitive primitive) {
    if (primitive.isDeletable() || (phase != Phase.IDENTIFYING && phase != Phase.IDENTIFIED)) {
      return;
    }
    if ((phase == Phase.IDENTIFYING) != (primitive == Primitive.HARD_RESET) && !isForwarding()) {
      ledger.report(
          Rule.IDENTIFICATION,
          event,
          phase == Phase.IDENTIFYING ? "before its IDENTIFY" : "after its IDENTIFY");
      return;
    }
    if (!isForwarding()) {
      checkCopies(event, primitive.sequence());
      checkUse(event, primitive);
    }
    if (connection != null) {
      connection.transmitted(event, primitive);
    }
    switch (primitive.family()) {
      case AIP -> {
        ownRequest = null;
        ledger.settle(Rule.OPEN_RESPONSE_TIME);
      }
      case OPEN_ACCEPT, OPEN_REJECT -> answerRequest(event, primitive == Primitive.OPEN_ACCEPT);
      case CLOSE, BREAK, BREAK_REPLY -> leaveConnection(event, primitive);
      default -> {}
    }
  }

  private void checkCopies(TraceEvent event, Primitive.Sequence sequence) {
    boolean counted =
        sequence == Primitive.Sequence.TRIPLE || sequence == Primitive.Sequence.REDUNDANT;
    if (counted && event.dwords() < sequence.transmitted()) {
      // Only the end of the link, or a BREAK, excuses it.
      ledger.owe(
          Rule.PRIMITIVE_SEQUENCE,
          Ledger.end(event) + Ledger.MICROSECOND,
          "sent %s %s times, not %s"
              .formatted(event.primitive().orElseThrow(), event.dwords(), sequence.transmitted()));
    }
  }

  private void checkUse(TraceEvent event, Primitive primitive) {
    boolean specific =
        SspMonitor.PRIMITIVES.contains(primitive.family()) || StpMonitor.isSata(primitive);
    Primitive.Family family = primitive.family();
    if (connection == null && (specific || family == Primitive.Family.CLOSE)) {
      ledger.report(Rule.PRIMITIVE_USE, event, "outside a connection");
    } else if (connection != null && specific && !connection.allows(primitive)) {
      ledger.report(Rule.PRIMITIVE_USE, event, "in a connection of another protocol");
    } else if (connection != null && family == Primitive.Family.BROADCAST) {
      ledger.report(Rule.PRIMITIVE_USE, event, "inside a connection");
    } else if (!expander && (family == Primitive.Family.AIP || family == Primitive.Family.ERROR)) {
      ledger.report(Rule.PRIMITIVE_USE, event, "although it is no expander phy");
    }
  }

  private void answerRequest(TraceEvent event, boolean accepted) {
    if (isForwarding()) {
      return;
    }
    WireFrame request = theirRequest == null ? null : theirRequest.frame().orElseThrow();
    theirRequest = null;
    ownRequest = null;
    ledger.settle(Rule.OPEN_RESPONSE_TIME);
    if (request == null || connection != null) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "without a request to answer");
    } else if (accepted) {
      if (!expander && ownAddress != 0 && Frames.destination(request) != ownAddress) {
        ledger.report(Rule.CONNECTION_SEQUENCE, event, "to a request for another address");
      }
      connect(event, request, Frames.destination(request));
    }
  }

  private void connect(TraceEvent accept, WireFrame request, long thisEnd) {
    sentItsPart = false;
    receivedItsPart = false;
    if (expander && thisEnd != ownAddress) {
      connection = ConnectionMonitor.FORWARDING;
      return;
    }
    connection =
        switch (Frames.protocol(request)) {
          case Frames.SSP -> new SspMonitor(ledger, accept);
          case Frames.SMP -> new SmpMonitor(ledger, accept);
          default -> new StpMonitor(ledger);
        };
  }

  private void leaveConnection(TraceEvent event, Primitive primitive) {
    if (primitive == Primitive.BREAK) {
      receivedItsPart = false;
    }
    sentItsPart = true;
    connection = null;
    ownRequest = null;
    if (theirRequest != null && Ledger.end(theirRequest) <= Ledger.start(event)) {
      theirRequest = null;
    }
    if (event.dwords() >= primitive.sequence().transmitted()) {
      ledger.settleAll();
    }
  }

  private void transmitted(TraceEvent event, WireFrame frame) {
    if (phase == Phase.UNKNOWN && frame.kind() == WireFrame.Kind.OPEN && !expander) {
      phase = Phase.IDENTIFIED;
    }
    if (phase == Phase.UNKNOWN || isForwarding() || (phase == Phase.SATA && expander)) {
      return;
    }
    boolean wellFormed = checkForm(event, frame);
    if (phase == Phase.SATA) {
      return;
    }
    if (frame.kind() == WireFrame.Kind.IDENTIFY) {
      identify(event, wellFormed ? Frames.sender(frame) : 0);
    } else if (phase == Phase.IDENTIFYING) {
      ledger.report(Rule.IDENTIFICATION, event, "before its IDENTIFY");
    } else if (frame.kind() == WireFrame.Kind.OPEN) {
      request(event, wellFormed ? frame : null);
    } else if (connection == null) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "outside a connection");
    } else {
      connection.transmitted(event, frame);
    }
  }

  private boolean checkForm(TraceEvent event, WireFrame frame) {
    if (!Frames.hasLegalLength(frame)) {
      ledger.report(
          Rule.FRAME_LENGTH, event, "of " + frame.length() / Integer.BYTES + " data dwords");
      return false;
    }
    if (!frame.isIntact()) {
      ledger.report(Rule.FRAME_CRC, event, "with a bad CRC");
    }
    return frame.isIntact();
  }

  /** A phy may send its IDENTIFY three times, but not once the link has been used. */
  private void identify(TraceEvent event, long address) {
    if (connection != null || ownRequest != null) {
      ledger.report(Rule.IDENTIFICATION, event, "on a link that is in use");
    }
    phase = Phase.IDENTIFIED;
    ownAddress = address;
    sentItsPart = true;
  }

  private void request(TraceEvent event, @Nullable WireFrame open) {
    if (connection != null) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "inside a connection");
    } else if (ownRequest != null && !expander) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "while its last request had no answer");
    }
    ownRequest = open;
    // If two requests cross, the winner owes no answer (7.12.3).
    ledger.settle(Rule.OPEN_RESPONSE_TIME);
  }

  private void received(TraceEvent event, Primitive primitive) {
    if (connection != null) {
      connection.received(event, primitive);
    }
    boolean detected = event.dwords() >= primitive.sequence().detectedAfter();
    switch (primitive.family()) {
      case OPEN_ACCEPT, OPEN_REJECT -> {
        if (ownRequest != null && connection == null && primitive == Primitive.OPEN_ACCEPT) {
          theirRequest = null;
          connect(event, ownRequest, Frames.sender(ownRequest));
        }
        ownRequest = null;
      }
      case CLOSE -> receivedItsPart |= detected && connection != null;
      case BREAK -> {
        // Even a few copies may add up to a sequence, which ends all that the phy owed.
        ledger.settleAll();
        receivedItsPart = false;
        if (detected && connection != null) {
          ledger.owe(
              Rule.BREAK_RESPONSE_TIME,
              Ledger.end(event) + Ledger.MILLISECOND,
              "did not answer a BREAK within 1 ms");
        }
      }
      default -> {}
    }
  }

  private void received(TraceEvent event, WireFrame frame) {
    if (Frames.isValid(frame, WireFrame.Kind.IDENTIFY)) {
      receivedItsPart |= connection == null && ownRequest == null;
      lastIdentifyReceived = Ledger.end(event);
    } else if (Frames.isValid(frame, WireFrame.Kind.OPEN)) {
      theirRequest = event;
      if (phase == Phase.IDENTIFIED
          && connection == null
          && ownRequest == null
          && sentItsPart
          && receivedItsPart) {
        expectAnswer(event);
      }
    } else if (connection != null
        && (frame.kind() == WireFrame.Kind.SSP || frame.kind() == WireFrame.Kind.SMP)) {
      connection.received(event, frame);
    }
  }

  private void expectAnswer(TraceEvent open) {
    if (expander) {
      ledger.owe(
          Rule.OPEN_RESPONSE_TIME,
          Ledger.end(open) + (long) Math.ceil(DWORDS_TO_FIRST_AIP * dwordNanos),
          "did not answer an OPEN within 128 dwords");
    } else {
      ledger.owe(
          Rule.OPEN_RESPONSE_TIME,
          Ledger.end(open) + Ledger.MILLISECOND,
          "did not answer an OPEN within 1 ms");
    }
  }

  private boolean isForwarding() {
    return connection == ConnectionMonitor.FORWARDING;
  }
}
