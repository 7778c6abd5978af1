package org.sassim.testkit.check;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * Follows the connection requests and the connections of one logical phy for its {@link
 * PhyMonitor}, and judges how they begin and end (7.12).
 *
 * <p>A phy's view of a connection begins with the OPEN_ACCEPT, and ends when the phy itself sends
 * CLOSE, BREAK or BREAK_REPLY.
 */
final class ConnectionTracker {
  private static final int DWORDS_TO_FIRST_AIP = 128;

  private final PhyMonitor phy;
  private final DeviceMonitor device;
  private final Ledger ledger;
  private final BreakMonitor breaks;
  private final SpacingMonitor spacing;
  private final PendingOpens opens = new PendingOpens();

  /** Judges what is sent inside the connection. On a SATA link, it stands for the whole link. */
  private @Nullable ConnectionMonitor connection;

  /** The monitor of an end device's last OPEN, until that is accepted. */
  private @Nullable OpenMonitor request;

  // Once both ends have finished the last identification, CLOSE or BREAK, the phy must hear an
  // OPEN.
  private boolean sentItsPart;
  private boolean receivedItsPart;

  /** When dwords that belong in a connection last came outside one. */
  private long strayDwordsAt = Ledger.NEVER;

  ConnectionTracker(
      PhyMonitor phy,
      DeviceMonitor device,
      Ledger ledger,
      BreakMonitor breaks,
      SpacingMonitor spacing) {
    this.phy = phy;
    this.device = device;
    this.ledger = ledger;
    this.breaks = breaks;
    this.spacing = spacing;
  }

  /** Null outside a connection. */
  @Nullable ConnectionMonitor current() {
    return connection;
  }

  /** The received requests that the phy may be working on. */
  List<Open> receivedOpens() {
    return opens.theirs();
  }

  /** Whether there is a connection, or a request of the phy's own. */
  boolean isInUse() {
    return connection != null || opens.own() != null;
  }

  boolean isSurelyConnected() {
    return connection != null && connection != ConnectionMonitor.UNSURE;
  }

  /** The link has come up or gone down. */
  void restart() {
    opens.clear();
    connection = null;
    request = null;
    sentItsPart = false;
    receivedItsPart = false;
  }

  /** The link is a SATA one, which has no connections. */
  void sataLinkUp(ConnectionMonitor wholeLink) {
    connection = wholeLink;
  }

  /** Judges no more until the phy shows its state again. */
  void loseTrack() {
    connection = ConnectionMonitor.UNSURE;
    sentItsPart = false;
    receivedItsPart = false;
    ledger.settleConnection();
  }

  /** The phy has shown, by an OPEN of its own, that it has no connection and no other request. */
  void regainTrack() {
    connection = null;
    opens.ownWithdrawn();
  }

  // What the phy transmits

  void identifyTransmitted() {
    sentItsPart = true;
  }

  void openTransmitted(WireEvent event, WireFrame frame, boolean valid) {
    if (connection != null) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "inside a connection");
    } else if (opens.surelyAwaitsAnswer() && !phy.isExpander()) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "while its last request had no answer");
    }
    // If two requests cross, the winner owes no answer (7.12.3).
    ledger.settle(Rule.OPEN_RESPONSE_TIME);
    spacing.arbitrationEnded();
    if (!valid) {
      opens.ownWithdrawn();
      return;
    }
    Open open = Open.of(event, frame);
    ZoneMonitor zones = device.zones();
    if (zones != null) {
      zones.transmitted(phy, event, open);
    } else if (!phy.isExpander()) {
      checkOwnOpen(event, frame, open);
    }
    if (!opens.transmitted(open)) {
      loseTrack();
    }
  }

  void aipTransmitted(WireEvent event, Primitive aip) {
    if (phy.isJudged()) {
      spacing.aipTransmitted(event, aip, phy.isExpander() && !opens.theirs().isEmpty());
      opens.ownWithdrawn();
      ledger.settle(Rule.OPEN_RESPONSE_TIME);
    }
  }

  void answerTransmitted(WireEvent event, boolean accepted) {
    if (mayBeForwarding()) {
      return;
    }
    boolean asked = !opens.theirs().isEmpty() && (connection == null || !phy.isJudged());
    Open open = opens.onlyOneReceived();
    ZoneMonitor zones = device.zones();
    if (zones != null && accepted && open != null) {
      zones.accepted(phy, event, open);
    }
    opens.answerTransmitted(event.start());
    spacing.arbitrationEnded();
    ledger.settle(Rule.OPEN_RESPONSE_TIME);
    if (!asked) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "without a request to answer");
    } else if (!accepted) {
      connection = null;
    } else if (open == null) {
      loseTrack();
    } else {
      checkAccept(event, open);
      connect(event, open);
    }
  }

  void closeTransmitted(WireEvent event) {
    breaks.closeTransmitted();
    leaveConnection(event);
  }

  void breakTransmitted(WireEvent event) {
    receivedItsPart = false;
    breaks.breakTransmitted(event);
    breakOff(event);
  }

  void breakReplyTransmitted(WireEvent event) {
    boolean itsOwn =
        !mayBeForwarding() || device.breakReplyAt() < event.start() - Ledger.REACTION_TIME;
    breaks.replyTransmitted(event, itsOwn);
    if (itsOwn) {
      breakOff(event);
    } else {
      loseTrack();
    }
  }

  void leaveConnection(WireEvent event) {
    sentItsPart = true;
    connection = null;
    opens.allEnded(event.start());
    spacing.arbitrationEnded();
    spacing.disconnected();
    if (event.dwords() >= requireNonNull(event.primitive()).sequence().transmitted()) {
      ledger.settleConnection();
    }
  }

  // What the phy receives

  void firstIdentifyReceived() {
    receivedItsPart |= !isInUse();
  }

  void openReceived(Open open) {
    boolean idle =
        phy.isIdentified()
            && connection == null
            && opens.own() == null
            && opens.theirs().isEmpty()
            && sentItsPart
            && receivedItsPart;
    opens.received(open);
    ZoneMonitor zones = device.zones();
    if (zones != null) {
      zones.received(open);
    }
    if (idle && phy.isExpander()) {
      ledger.owe(
          Rule.OPEN_RESPONSE_TIME,
          open.end() + (long) Math.ceil(DWORDS_TO_FIRST_AIP * phy.dwordNanos()),
          "did not answer an OPEN within 128 dwords");
    } else if (idle) {
      ledger.owe(
          Rule.OPEN_RESPONSE_TIME,
          open.end() + Ledger.MILLISECOND,
          "did not answer an OPEN within 1 ms");
    }
  }

  void aipReceived(WireEvent event) {
    opens.aipOrBreakReceived(event.end());
  }

  void answerReceived(WireEvent event, Primitive answer) {
    boolean accepted = answer == Primitive.OPEN_ACCEPT;
    Open answered = opens.answerReceived(event.end(), accepted);
    if (!accepted) {
      if (request != null) {
        request.rejected(answer, event.end(), answered);
      }
    } else if (answered != null && connection == null) {
      if (request != null) {
        request.accepted(event.end());
      }
      connect(event, answered);
    } else if (opens.own() != null) {
      loseTrack();
    }
  }

  void closeReceived(WireEvent event, Primitive close) {
    receivedItsPart |= event.dwords() >= close.sequence().detectedAfter() && isSurelyConnected();
  }

  void breakReceived(WireEvent event) {
    // Even a few copies may add up to a sequence, which ends all that the phy owed.
    ledger.settleConnection();
    receivedItsPart = false;
    opens.aipOrBreakReceived(event.end());
  }

  /** Dwords that belong in a connection have come outside one. */
  void strayDwordsReceived(WireEvent event) {
    strayDwordsAt = event.end();
  }

  private void checkOwnOpen(WireEvent event, WireFrame frame, Open open) {
    String fault =
        phy.ownAddress() != 0 && open.source() != phy.ownAddress()
            ? "from %016X, although it identified itself as %016X"
                .formatted(open.source(), phy.ownAddress())
            : OpenMonitor.faultIn(frame, open);
    if (fault != null) {
      ledger.report(Rule.OPEN_FIELDS, event, fault);
    } else if (!spacing.carries(open)) {
      ledger.report(Rule.RATE_MATCHING, event, "for a connection that is faster than its link");
    }
    request = null;
    if (open.protocol() <= Open.STP) {
      request = device.peer(open.source(), open.destination()).opens(open);
      request.transmitted(ledger, event, open);
    }
  }

  private void checkAccept(WireEvent event, Open open) {
    if (!phy.isExpander() && phy.ownAddress() != 0 && open.destination() != phy.ownAddress()) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "to a request for another address");
    } else if (!phy.isExpander() && !spacing.carries(open)) {
      ledger.report(Rule.RATE_MATCHING, event, "to a request that is faster than its link");
    }
  }

  private void connect(WireEvent accept, Open open) {
    boolean opener = accept.kind() == TraceEvent.Kind.RECEIVED;
    long thisEnd = opener ? open.source() : open.destination();
    sentItsPart = false;
    receivedItsPart = false;
    request = null;
    // Whatever claims to come from the expander may have come from a forger behind it.
    if (phy.isExpander() && (thisEnd != phy.ownAddress() || (opener && isPassedOn(open)))) {
      connection = ConnectionMonitor.FORWARDING;
      return;
    }
    if (!opener && strayDwordsAt > Math.max(open.end(), accept.start() - Ledger.REACTION_TIME)) {
      loseTrack(); // The phy was connected before its OPEN_ACCEPT reached the wire.
      return;
    }
    spacing.connected(open);
    boolean initiator = opener == open.initiator();
    long farEnd = opener ? open.destination() : open.source();
    connection =
        switch (open.protocol()) {
          case Open.SSP -> new SspMonitor(ledger, accept, device.peer(thisEnd, farEnd), initiator);
          case Open.SMP -> new SmpMonitor(ledger, accept, device, device.peer(thisEnd, farEnd));
          case Open.STP ->
              new StpMonitor(
                  ledger, new FisMonitor(ledger, device.peer(thisEnd, farEnd).ata(initiator)));
          default -> ConnectionMonitor.UNSURE;
        };
  }

  private boolean isPassedOn(Open open) {
    for (PhyMonitor other : device.phys()) {
      if (other != null && other.connections().opens.hasReceived(open)) {
        return true;
      }
    }
    return false;
  }

  private void breakOff(WireEvent event) {
    if (request != null) {
      request.brokenOff(event.end());
      request = null;
    }
    leaveConnection(event);
  }

  private boolean mayBeForwarding() {
    return phy.isExpander() && !phy.isJudged();
  }
}
