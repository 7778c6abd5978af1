package org.sassim.testkit.check;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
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
 * <p>It follows the link and its identification itself, and hands the rest to its {@link
 * ConnectionTracker} and to the monitor of the present connection.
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

  /** The other phy may finish its reset sequence first, and send its IDENTIFY so much earlier. */
  private static final long LINK_UP_SKEW = 100 * Ledger.MICROSECOND;

  private final DeviceMonitor device;
  private final int identifier;
  private final int logicalLink;
  private final Ledger ledger;

  private final BreakMonitor breaks;
  private final SpacingMonitor spacing;
  private final ConnectionTracker connections;

  /** The closing delimiters that frames which were cut short still lack. */
  private final Set<Primitive> cutFrames = EnumSet.noneOf(Primitive.class);

  private Phase phase = Phase.UNKNOWN;
  private boolean expander;
  private double dwordNanos;
  private long ownAddress;
  private boolean receivedIdentify;
  private long lastIdentifyReceived = Ledger.NEVER;

  PhyMonitor(DeviceMonitor device, int identifier, int logicalLink, Ledger ledger) {
    this.device = device;
    this.identifier = identifier;
    this.logicalLink = logicalLink;
    this.ledger = ledger;
    this.breaks = new BreakMonitor(ledger);
    this.spacing = new SpacingMonitor(ledger);
    this.connections = new ConnectionTracker(this, device, ledger, breaks, spacing);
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

  ConnectionTracker connections() {
    return connections;
  }

  boolean isExpander() {
    return expander;
  }

  boolean isIdentified() {
    return phase == Phase.IDENTIFIED;
  }

  /** The time of one dword on the logical link. */
  double dwordNanos() {
    return dwordNanos;
  }

  /** Whether what the phy sends is its own, and its state is known. */
  boolean isJudged() {
    ConnectionMonitor connection = connections.current();
    return phase != Phase.UNKNOWN
        && connection != ConnectionMonitor.FORWARDING
        && connection != ConnectionMonitor.UNSURE;
  }

  /** What an expander passes on is judged where it came from, and where it ends. */
  @Override
  public boolean wantsConnectionTraffic() {
    return phase != Phase.IDENTIFIED || connections.current() != ConnectionMonitor.FORWARDING;
  }

  @Override
  public boolean isChoosy() {
    return expander;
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
    if (receivedIdentify) {
      connections.firstIdentifyReceived();
    }
    setRate(link.rate(), link.logicalLinks());
    if (link.sata()) {
      connections.sataLinkUp(
          expander
              ? ConnectionMonitor.FORWARDING
              : new FisMonitor(
                  ledger,
                  device.isSataDisk() ? new AtaDeviceMonitor(device) : new AtaHostMonitor(device)));
    }
  }

  private void setRate(LinkRate rate, int logicalLinks) {
    dwordNanos = (double) Ticks.perDword(rate) * logicalLinks / Ticks.NANOSECOND;
    spacing.linkUp(dwordNanos);
  }

  private void restart(Phase next) {
    phase = next;
    connections.restart();
    cutFrames.clear();
    receivedIdentify = false;
    ledger.settleAll();
  }

  private void transmitted(WireEvent event, Primitive primitive) {
    if (phase == Phase.SATA) {
      requireNonNull(connections.current()).transmitted(event, primitive);
    } else if (phase == Phase.UNKNOWN && primitive.family() == Primitive.Family.CLOSE) {
      phase = Phase.IDENTIFIED;
      connections.leaveConnection(event);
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
    ConnectionMonitor connection = connections.current();
    if (isJudged()) {
      FormRules.checkCopies(ledger, event, primitive);
      FormRules.checkUse(ledger, event, primitive, connection, expander);
    }
    if (connection != null) {
      connection.transmitted(event, primitive);
    }
    switch (primitive.family()) {
      case AIP -> connections.aipTransmitted(event, primitive);
      case OPEN_ACCEPT, OPEN_REJECT ->
          connections.answerTransmitted(event, primitive == Primitive.OPEN_ACCEPT);
      case CLOSE -> connections.closeTransmitted(event);
      case BREAK -> connections.breakTransmitted(event);
      case BREAK_REPLY -> connections.breakReplyTransmitted(event);
      default -> {
        if (!expander) {
          spacing.primitiveTransmitted(event);
        }
      }
    }
  }

  private void transmitted(WireEvent event, WireFrame frame) {
    if (frame.kind() == WireFrame.Kind.OPEN && !expander && !isJudged()) {
      phase = Phase.IDENTIFIED;
      connections.regainTrack();
    }
    if (!isJudged()) {
      noteUnjudged(frame);
      return;
    }
    ConnectionMonitor connection = connections.current();
    boolean valid = FormRules.checkFrame(ledger, event, frame, connection);
    if (phase == Phase.SATA) {
      requireNonNull(connection).transmitted(event, frame, valid);
    } else if (frame.kind() == WireFrame.Kind.IDENTIFY) {
      identify(event, valid ? frame : null);
    } else if (phase == Phase.IDENTIFYING) {
      ledger.report(Rule.IDENTIFICATION, event, "before its IDENTIFY");
    } else if (frame.kind() == WireFrame.Kind.OPEN) {
      connections.openTransmitted(event, frame, valid);
    } else if (connection == null) {
      ledger.report(Rule.CONNECTION_SEQUENCE, event, "outside a connection");
    } else {
      spacing.checkDuration(event);
      connection.transmitted(event, frame, valid);
    }
  }

  /** A phy may send its IDENTIFY three times, but not once the link has been used. */
  private void identify(WireEvent event, @Nullable WireFrame valid) {
    if (connections.isInUse()) {
      ledger.report(Rule.IDENTIFICATION, event, "on a link that is in use");
    }
    phase = Phase.IDENTIFIED;
    connections.identifyTransmitted();
    ownAddress = valid == null ? 0 : Frames.sender(valid);
    if (valid != null) {
      int deviceType = valid.byteAt(0) >> 4 & 7;
      expander = deviceType == 2 || deviceType == 3; // Table 133.
      breaks.identifyTransmitted(valid);
    }
  }

  private void received(WireEvent event, Primitive primitive) {
    if (event.dwords() > 1) {
      excuseEarlyAnswers(event, primitive);
    }
    if (cutFrames.contains(primitive)) {
      unseenFrameReceived(primitive);
    }
    ConnectionMonitor connection = connections.current();
    if (connection != null) {
      connection.received(event, primitive);
    } else if (FormRules.isSpecific(primitive) || primitive.family() == Primitive.Family.CLOSE) {
      connections.strayDwordsReceived(event);
    }
    if (phase == Phase.SATA) {
      return;
    }
    switch (primitive.family()) {
      case AIP -> connections.aipReceived(event);
      case OPEN_ACCEPT, OPEN_REJECT -> connections.answerReceived(event, primitive);
      case CLOSE -> connections.closeReceived(event, primitive);
      case BREAK -> {
        connections.breakReceived(event);
        doubtLastFrame(event.start());
        breaks.received(event, connections.isSurelyConnected(), isIdentified() && receivedIdentify);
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
      connections.loseTrack();
    }
  }

  /**
   * The end of a frame that the trace reported as cut short, at a primitive that the receiver may
   * have passed over. So the phy may have a frame that the checker has not seen.
   */
  private void unseenFrameReceived(Primitive delimiter) {
    cutFrames.remove(delimiter);
    device.missedFrames();
    if (delimiter != Primitive.EOAF) {
      ConnectionMonitor connection = connections.current();
      if (connection != null) {
        connection.unseenFrameReceived();
      }
    } else if (phase == Phase.IDENTIFYING || phase == Phase.IDENTIFIED) {
      breaks.unseenIdentifyReceived();
      connections.loseTrack();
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
          connections.openReceived(Open.of(event, frame));
        }
      }
      case OTHER_ADDRESS -> {}
      case SSP, SMP, FIS -> {
        ConnectionMonitor connection = connections.current();
        if (!isJudged()) {
          noteUnjudged(frame);
        } else if (connection != null) {
          connection.received(event, frame);
        } else {
          connections.strayDwordsReceived(event);
        }
      }
    }
  }

  private void identifyReceived(WireEvent event, WireFrame frame) {
    device.attachmentChanged(identifier);
    if (Frames.isValid(frame, frame.kind())) {
      if (!receivedIdentify) {
        connections.firstIdentifyReceived();
      }
      receivedIdentify = phase == Phase.IDENTIFYING || phase == Phase.IDENTIFIED;
      lastIdentifyReceived = event.end();
      breaks.identifyReceived(frame);
    }
  }

  /** A frame whose connection ends during its last dword is whole, but may count as unsent. */
  private void doubtLastFrame(long connectionEnd) {
    if (connections.current() instanceof SspMonitor ssp && ssp.wasSendingAt(connectionEnd)) {
      device.missedFrames();
    }
  }

  private void noteUnjudged(WireFrame frame) {
    if (phase == Phase.SATA) {
      device.attachmentChanged(identifier); // A bridge is attached with the first FISes.
    } else if (connections.current() != ConnectionMonitor.FORWARDING
        && frame.kind() != WireFrame.Kind.OPEN) {
      device.missedFrames();
    }
  }
}
