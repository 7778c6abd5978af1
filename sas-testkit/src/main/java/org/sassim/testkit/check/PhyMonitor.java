package org.sassim.testkit.check;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Analyzer;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/**
 * Judges what one logical phy transmits by what that same phy has received. So a fault on a cable
 * is never held against a device: the receiver saw the damaged dwords, and is judged by those.
 *
 * <p>A phy's view of a connection begins with the OPEN_ACCEPT, and ends when the phy itself sends
 * CLOSE, BREAK or BREAK_REPLY.
 */
final class PhyMonitor implements Analyzer.Lead {
  private enum Phase {
    /** The checker came late, and waits for a link to begin or a connection to begin or end. */
    UNKNOWN,
    DOWN,
    SATA,
    IDENTIFYING,
    IDENTIFIED
  }

  private static final int DWORDS_TO_FIRST_AIP = 128;

  /** The other phy may finish its reset sequence first, and send its IDENTIFY so much earlier. */
  private static final long LINK_UP_SKEW = 100 * Ledger.MICROSECOND;

  private final DeviceMonitor device;
  private final int identifier;
  private final int logicalLink;
  private final Ledger ledger;
  private final PendingOpens opens = new PendingOpens();
  private final BreakMonitor breaks;
  private final SpacingMonitor spacing;

  /** The closing delimiters that frames which were cut short still lack. */
  private final Set<Primitive> cutFrames = EnumSet.noneOf(Primitive.class);

  private Phase phase = Phase.UNKNOWN;
  private boolean expander;
  private double dwordNanos;
  private long ownAddress;

  /** On a SATA link, it stands for the whole link. */
  private @Nullable ConnectionMonitor connection;

  /** That of an end device's last OPEN, until it is accepted. */
  private @Nullable OpenMonitor request;

  /** Both ends have finished the last identification, CLOSE or BREAK, so an OPEN must be heard. */
  private boolean sentItsPart;

  private boolean receivedItsPart;
  private boolean receivedIdentify;

  /** When dwords that belong in a connection last came outside one. */
  private long strayDwordsAt = Ledger.NEVER;

  private long lastIdentifyReceived = Ledger.NEVER;

  PhyMonitor(DeviceMonitor device, int identifier, int logicalLink, Ledger ledger) {
    this.device = device;
    this.identifier = identifier;
    this.logicalLink = logicalLink;
    this.ledger = ledger;
    this.breaks = new BreakMonitor(ledger);
    this.spacing = new SpacingMonitor(ledger);
    this.expander = device.zones() != null;
    device.logicalRate(identifier).ifPresent(rate -> setRate(rate, 1)); // If the checker is late.
  }

  Ledger ledger() {
    return ledger;
  }

  int identifier() {
    return identifier;
  }

  /** Zero if it is not known. */
  long ownAddress() {
    return ownAddress;
  }

  /** The received requests that the phy may be working on. */
  List<Open> receivedOpens() {
    return opens.theirs();
  }

  /** What an expander passes on is judged where it came from, and where it ends. */
  @Override
  public boolean wantsConnectionTraffic() {
    return phase != Phase.IDENTIFIED || connection != ConnectionMonitor.FORWARDING;
  }

  @Override
  public void see(WireEvent event) {
    ledger.collectOverdue(event.start());
    Primitive primitive = event.primitive();
    WireFrame frame = event.frame();
    switch (event.kind()) {
      case LINK_UP -> linkUp(event);
      case LINK_DOWN -> {
        device.commandsLost(event.start());
        device.attachmentChanged(identifier);
        doubtLastFrame(event.start() - (long) dwordNanos);
        restart(Phase.DOWN);
        breaks.linkDown();
      }
      case TRANSMITTED -> {
        if (primitive != null) {
          transmitted(event, primitive);
        } else if (frame != null && frame.isWhole()) {
          transmitted(event, frame);
        }
      }
      case RECEIVED -> {
        if (primitive != null) {
          received(event, primitive);
        } else if (frame != null) {
          received(event, frame);
        }
      }
      default -> {}
    }
  }

  private void linkUp(WireEvent event) {
    TraceEvent.Link link = event.link();
    device.attachmentChanged(identifier);
    if (logicalLink >= link.logicalLinks()) {
      restart(Phase.DOWN);
      return;
    }
    restart(link.sata() ? Phase.SATA : Phase.IDENTIFYING);
    receivedIdentify = lastIdentifyReceived > event.start() - LINK_UP_SKEW;
    receivedItsPart = receivedIdentify;
    setRate(link.rate(), link.logicalLinks());
    if (link.sata()) {
      connection =
          expander
              ? ConnectionMonitor.FORWARDING
              : new FisMonitor(
                  ledger,
                  device.isSataDisk() ? new AtaDeviceMonitor(device) : new AtaHostMonitor(device));
    }
  }

  private void setRate(LinkRate rate, int logicalLinks) {
    dwordNanos = (double) Ticks.perDword(rate) * logicalLinks / Ticks.NANOSECOND;
    spacing.linkUp(dwordNanos);
  }

  private void restart(Phase next) {
    phase = next;
    opens.clear();
    cutFrames.clear();
    connection = null;
    request = null;
    sentItsPart = false;
    receivedItsPart = false;
    receivedIdentify = false;
    ledger.settleAll();
  }

  private void transmitted(WireEvent event, Primitive primitive) {
    if (phase == Phase.SATA) {
      requireNonNull(connection).transmitted(event, primitive);
    } else if (phase == Phase.UNKNOWN && primitive.family() == Primitive.Family.CLOSE) {
      phase = Phase.IDENTIFIED;
      leaveConnection(event);
    } else if (phase == Phase.IDENTIFYING || phase == Phase.IDENTIFIED) {
      if (primitive.family() == Primitive.Family.NOTIFY) {
        notifyTransmitted(event, primitive);
      } else if (isJudged()
          && (phase == Phase.IDENTIFYING) != (primitive == Primitive.HARD_RESET)) {
        ledger.report(
            Rule.IDENTIFICATION,
            event,
            phase == Phase.IDENTIFYING ? "before its IDENTIFY" : "after its IDENTIFY");
      } else {
        sequenceTransmitted(event, primitive);
      }
    }
  }

  private void notifyTransmitted(WireEvent event, Primitive notify) {
    spacing.notifyTransmitted(event, notify);
    if (notify == Primitive.NOTIFY_POWER_LOSS_EXPECTED) {
      device.commandsLost(event.end());
    }
  }

  private void sequenceTransmitted(WireEvent event, Primitive primitive) {
    if (isJudged()) {
      FormRules.checkCopies(ledger, event, primitive);
      FormRules.checkUse(ledger, event, primitive, connection, expander);
    }
    if (connection != null) {
      connection.transmitted(event, primitive);
    }
    switch (primitive.family()) {
      case AIP -> aipTransmitted(event, primitive);
      case OPEN_ACCEPT, OPEN_REJECT -> answerRequest(event, primitive == Primitive.OPEN_ACCEPT);
      case CLOSE -> {
        breaks.closeTransmitted();
        leaveConnection(event);
      }
      case BREAK -> {
        receivedItsPart = false;
        breaks.breakTransmitted(event);
        breakOff(event);
      }
      case BREAK_REPLY -> breakReplyTransmitted(event);
      default -> {
        if (!expander) {
          spacing.primitiveTransmitted(event);
        }
      }
    }
  }

  private void aipTransmitted(WireEvent event, Primitive aip) {
    if (isJudged()) {
      spacing.aipTransmitted(event, aip, expander && !opens.theirs().isEmpty());
      opens.ownWithdrawn();
      ledger.settle(Rule.OPEN_RESPONSE_TIME);
    }
  }

  private void answerRequest(WireEvent event, boolean accepted) {
    if (mayBeForwarding()) {
      return;
    }
    boolean asked = !opens.theirs().isEmpty() && (connection == null || !isJudged());
    Open open = opens.onlyOneReceived();
    ZoneMonitor zones = device.zones();
    if (zones != null && accepted && open != null) {
      zones.accepted(this, event, open);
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

  private void checkAccept(WireEvent event, Open open) {
    if (!expander && ownAddress != 0 && open.destination() != ownAddress) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "to a request for another address");
    } else if (!expander && !spacing.carries(open)) {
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
    if (expander && (thisEnd != ownAddress || (opener && isPassedOn(open)))) {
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
      if (other != null && other.opens.hasReceived(open)) {
        return true;
      }
    }
    return false;
  }

  /** Judges no more until the phy shows its state again. */
  private void loseTrack() {
    connection = ConnectionMonitor.UNSURE;
    sentItsPart = false;
    receivedItsPart = false;
    ledger.settleConnection();
  }

  private void breakReplyTransmitted(WireEvent event) {
    boolean itsOwn =
        !mayBeForwarding() || device.breakReplyAt() < event.start() - Ledger.REACTION_TIME;
    breaks.replyTransmitted(event, itsOwn);
    if (itsOwn) {
      breakOff(event);
    } else {
      loseTrack();
    }
  }

  private void breakOff(WireEvent event) {
    if (request != null) {
      request.brokenOff(event.end());
      request = null;
    }
    leaveConnection(event);
  }

  private void leaveConnection(WireEvent event) {
    sentItsPart = true;
    connection = null;
    opens.allEnded(event.start());
    spacing.arbitrationEnded();
    spacing.disconnected();
    if (event.dwords() >= requireNonNull(event.primitive()).sequence().transmitted()) {
      ledger.settleConnection();
    }
  }

  private void transmitted(WireEvent event, WireFrame frame) {
    if (frame.kind() == WireFrame.Kind.OPEN && !expander && !isJudged()) {
      phase = Phase.IDENTIFIED;
      connection = null;
      opens.ownWithdrawn();
    }
    if (!isJudged()) {
      noteUnjudged(frame);
      return;
    }
    boolean valid = FormRules.checkFrame(ledger, event, frame, connection);
    if (phase == Phase.SATA) {
      requireNonNull(connection).transmitted(event, frame, valid);
    } else if (frame.kind() == WireFrame.Kind.IDENTIFY) {
      identify(event, valid ? frame : null);
    } else if (phase == Phase.IDENTIFYING) {
      ledger.report(Rule.IDENTIFICATION, event, "before its IDENTIFY");
    } else if (frame.kind() == WireFrame.Kind.OPEN) {
      request(event, frame, valid);
    } else if (connection == null) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "outside a connection");
    } else {
      spacing.checkDuration(event);
      connection.transmitted(event, frame, valid);
    }
  }

  /** A phy may send its IDENTIFY three times, but not once the link has been used. */
  private void identify(WireEvent event, @Nullable WireFrame valid) {
    if (connection != null || opens.own() != null) {
      ledger.report(Rule.IDENTIFICATION, event, "on a link that is in use");
    }
    phase = Phase.IDENTIFIED;
    sentItsPart = true;
    ownAddress = valid == null ? 0 : Frames.sender(valid);
    if (valid != null) {
      int deviceType = valid.byteAt(0) >> 4 & 7;
      expander = deviceType == 2 || deviceType == 3; // Table 133.
      breaks.identifyTransmitted(valid);
    }
  }

  private void request(WireEvent event, WireFrame frame, boolean valid) {
    if (connection != null) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "inside a connection");
    } else if (opens.surelyAwaitsAnswer() && !expander) {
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
      zones.transmitted(this, event, open);
    } else if (!expander) {
      checkOwnOpen(event, frame, open);
    }
    if (!opens.transmitted(open)) {
      loseTrack();
    }
  }

  private void checkOwnOpen(WireEvent event, WireFrame frame, Open open) {
    String fault =
        ownAddress != 0 && open.source() != ownAddress
            ? "from %016X, although it identified itself as %016X"
                .formatted(open.source(), ownAddress)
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

  private void received(WireEvent event, Primitive primitive) {
    if (event.dwords() > 1) {
      excuseEarlyAnswers(event, primitive);
    }
    if (cutFrames.contains(primitive)) {
      unseenFrameReceived(primitive);
    }
    if (connection != null) {
      connection.received(event, primitive);
    } else if (FormRules.isSpecific(primitive) || primitive.family() == Primitive.Family.CLOSE) {
      strayDwordsAt = event.end();
    }
    if (phase == Phase.SATA) {
      return;
    }
    switch (primitive.family()) {
      case AIP -> opens.aipOrBreakReceived(event.end());
      case OPEN_ACCEPT, OPEN_REJECT -> answerReceived(event, primitive);
      case CLOSE ->
          receivedItsPart |=
              event.dwords() >= primitive.sequence().detectedAfter() && isSurelyConnected();
      case BREAK -> {
        // Even a few copies may add up to a sequence, which ends all that the phy owed.
        ledger.settleConnection();
        receivedItsPart = false;
        doubtLastFrame(event.start());
        opens.aipOrBreakReceived(event.end());
        breaks.received(event, isSurelyConnected(), phase == Phase.IDENTIFIED && receivedIdentify);
      }
      case BREAK_REPLY -> device.breakReplyReceived(event.end());
      case BROADCAST -> {
        if (primitive == Primitive.BROADCAST_CHANGE
            || primitive == Primitive.BROADCAST_RESERVED_CHANGE_0
            || primitive == Primitive.BROADCAST_RESERVED_CHANGE_1) {
          device.domainChanged(event.end());
        }
      }
      default -> {}
    }
  }

  /** A run of copies is reported when it is over, but the phy may have answered the first. */
  private void excuseEarlyAnswers(WireEvent run, Primitive primitive) {
    Primitive.Family family = primitive.family();
    long detectedAt = run.start() + (long) (primitive.sequence().detectedAfter() * dwordNanos);
    if (family != Primitive.Family.BROADCAST
        && !primitive.isDeletable()
        && ledger.retractFrom(detectedAt - 1)
        && phase == Phase.IDENTIFIED) {
      loseTrack();
    }
  }

  /** The trace gives a frame up at primitives that a receiver may pass over. This is its end. */
  private void unseenFrameReceived(Primitive delimiter) {
    cutFrames.remove(delimiter);
    device.missedFrames();
    if (delimiter != Primitive.EOAF) {
      if (connection != null) {
        connection.unseenFrameReceived();
      }
    } else if (phase == Phase.IDENTIFYING || phase == Phase.IDENTIFIED) {
      breaks.unseenIdentifyReceived();
      loseTrack();
    }
  }

  private void answerReceived(WireEvent event, Primitive answer) {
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

  private void received(WireEvent event, WireFrame frame) {
    if (frame.isWhole()) {
      cutFrames.remove(Frames.closingOf(frame));
    } else {
      cutFrames.add(Frames.closingOf(frame));
    }
    switch (frame.kind()) {
      case IDENTIFY -> identifyReceived(event, frame);
      case OPEN -> {
        if (Frames.isValid(frame, frame.kind())) {
          openReceived(Open.of(event, frame));
        }
      }
      case OTHER_ADDRESS -> {}
      case SSP, SMP, FIS -> {
        if (!isJudged()) {
          noteUnjudged(frame);
        } else if (connection != null) {
          connection.received(event, frame);
        } else {
          strayDwordsAt = event.end();
        }
      }
    }
  }

  private void identifyReceived(WireEvent event, WireFrame frame) {
    device.attachmentChanged(identifier);
    if (Frames.isValid(frame, frame.kind())) {
      if (!receivedIdentify) {
        receivedItsPart |= connection == null && opens.own() == null;
      }
      receivedIdentify = phase == Phase.IDENTIFYING || phase == Phase.IDENTIFIED;
      lastIdentifyReceived = event.end();
      breaks.identifyReceived(frame);
    }
  }

  private void openReceived(Open open) {
    boolean idle =
        phase == Phase.IDENTIFIED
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
    if (idle && expander) {
      ledger.owe(
          Rule.OPEN_RESPONSE_TIME,
          open.end() + (long) Math.ceil(DWORDS_TO_FIRST_AIP * dwordNanos),
          "did not answer an OPEN within 128 dwords");
    } else if (idle) {
      ledger.owe(
          Rule.OPEN_RESPONSE_TIME,
          open.end() + Ledger.MILLISECOND,
          "did not answer an OPEN within 1 ms");
    }
  }

  /** A frame whose connection ends during its last dword is whole, but may count as unsent. */
  private void doubtLastFrame(long connectionEnd) {
    if (connection instanceof SspMonitor ssp && ssp.wasSendingAt(connectionEnd)) {
      device.missedFrames();
    }
  }

  private void noteUnjudged(WireFrame frame) {
    if (phase == Phase.SATA) {
      device.attachmentChanged(identifier); // A bridge is attached with the first FISes.
    } else if (connection != ConnectionMonitor.FORWARDING && frame.kind() != WireFrame.Kind.OPEN) {
      device.missedFrames();
    }
  }

  /** Whether what the phy sends is its own, and its state is known. */
  private boolean isJudged() {
    return phase != Phase.UNKNOWN
        && connection != ConnectionMonitor.FORWARDING
        && connection != ConnectionMonitor.UNSURE;
  }

  private boolean mayBeForwarding() {
    return expander && !isJudged();
  }

  private boolean isSurelyConnected() {
    return connection != null && connection != ConnectionMonitor.UNSURE;
  }
}
