package org.sassim.link.xl;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.frame.OpenRejects;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.stp.SataChannel;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.Occupancy;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.wire.Run;

/**
 * XL: opens, carries and ends connections on one expander logical phy (7.15).
 *
 * <p>Messages come from three sides: the receiver, the ECM, and the XL at the other end of the path
 * by way of the ECR. None of them is answered with a message to its sender, so two joined machines
 * call each other directly without either being re-entered. XL2 and XL9 take no time. A message
 * that a state does not mention is ignored.
 */
public final class Xl extends StateMachine<XlState, XlTransition>
    implements LinkControl, EcmConfirmations, EcrMessages {
  /**
   * Stands for the AIP in every 128 dwords (7.12.4.3). A repetition only restarts the source's Open
   * Timeout timer of 1 ms, so five in that time do the same work as a thousand.
   */
  private static final long AIP_INTERVAL = 200 * Ticks.MICROSECOND;

  private static final long BREAK_TIMEOUT = Ticks.MILLISECOND;

  private final LogicalPhy phy;
  private final DwordTransmitter transmitter;
  private final EcmRequests ecm;
  private final EcrMessages ecr;
  private final BppRequests bpp;
  private final Circuit circuit;
  private final Timer nextAip = timer("a path through the expander", this::transmitAip);
  private final Timer partialPathwayTimeout;
  private final Timer rejectTransmitted =
      timer("OPEN_REJECT to be transmitted", () -> take(XlTransition.XL4_REJECT_TRANSMITTED));
  private final Timer breakTimeout = timer("the Break Timeout", this::breakTimedOut);

  private PhyStatus status = PhyStatus.DISABLED;

  /** The last OPEN received. In XL5 and XL6, one that has crossed the forwarded OPEN. */
  private @Nullable PathRequest received;

  /** The last Arbitrating confirmation, in XL1. */
  private @Nullable Arbitrating arbitrating;

  // The OPEN that this phy transmits, and what has happened since, in XL5 and XL6.
  private @Nullable OpenFrame forwarded;
  private long forwardedAt;
  private boolean aipReceived;
  private boolean breakReceived;
  private boolean breakIndicated;

  private boolean closeReceived;

  public Xl(LogicalPhy phy, EcmRequests ecm, EcrMessages ecr, BppRequests bpp) {
    super(phy.site(), Layer.LINK, XlState.IDLE, XlTransition.class);
    this.phy = phy;
    this.transmitter = phy.transmitter();
    this.ecm = ecm;
    this.ecr = ecr;
    this.bpp = bpp;
    this.circuit = new Circuit(phy, ecr);
    this.partialPathwayTimeout =
        timer("the Partial Pathway Timeout", ecm::partialPathwayTimeoutTimerExpired);
  }

  /** Transmit Broadcast. Returns false, and transmits nothing, unless the phy is idle. */
  public boolean transmitBroadcast(Primitive broadcast) {
    boolean idle = state() == XlState.IDLE && status != PhyStatus.DISABLED;
    if (idle) {
      transmitter.send(broadcast);
    }
    return idle;
  }

  // Messages from SL_IR.

  @Override
  public void enable() {
    report(PhyStatus.AVAILABLE);
    bpp.becameIdle();
  }

  @Override
  public void disable() {
    report(PhyStatus.DISABLED);
    if (state() != XlState.IDLE) {
      // 7.15.1 forgets the other end of the path, which would wait for ever.
      breakPath();
      take(XlTransition.DISABLED);
    }
  }

  // Messages from the receiver.

  @Override
  public boolean takesRun(Run run) {
    boolean taken =
        (state() == XlState.CONNECTED || state() == XlState.CLOSE_WAIT)
            && !closeReceived
            && circuit.forwardReceived(run);
    if (taken && state() == XlState.CONNECTED) {
      circuit.offerShortCuts();
    }
    return taken;
  }

  @Override
  public void addressFrameReceived(byte[] frame) {
    if (!AddressFrames.isOpen(frame)) {
      return;
    }
    PathRequest request =
        new PathRequest(OpenFrame.decode(frame), site.now(), /* ignoreAwt= */ false, arriving());
    switch (state()) {
      case IDLE -> {
        received = request;
        take(XlTransition.XL0_OPEN_RECEIVED);
      }
      case FORWARD_OPEN -> received = request;
      case OPEN_RESPONSE_WAIT -> backOffIfOutranked(request);
      default -> {}
    }
  }

  @Override
  public void primitiveReceived(Primitive primitive) {
    switch (primitive.family()) {
      case AIP -> aipReceived(primitive);
      case OPEN_ACCEPT -> openAcceptReceived();
      case OPEN_REJECT -> openRejectReceived(primitive);
      case CLOSE -> closeReceived(primitive);
      case BREAK -> breakReceived();
      case BREAK_REPLY -> breakReplyReceived();
      case BROADCAST -> broadcastReceived(primitive);
      default -> {}
    }
  }

  private void aipReceived(Primitive aip) {
    Primitive processedAs =
        switch (aip) {
          case AIP_WAITING_ON_PARTIAL, AIP_RESERVED_WAITING_ON_PARTIAL ->
              Primitive.AIP_WAITING_ON_PARTIAL;
          case AIP_WAITING_ON_CONNECTION, AIP_WAITING_ON_DEVICE -> aip;
          default -> Primitive.AIP_NORMAL;
        };
    if (processedAs == Primitive.AIP_WAITING_ON_PARTIAL) {
      phy.events().count(PhyEventSource.RECEIVED_AIP_WAITING_ON_PARTIAL);
    } else if (processedAs == Primitive.AIP_WAITING_ON_CONNECTION) {
      phy.events().count(PhyEventSource.RECEIVED_AIP_WAITING_ON_CONNECTION);
    }
    if (state() == XlState.OPEN_RESPONSE_WAIT) {
      aipReceived = true;
      reportPathway(processedAs);
      ecr.arbStatus(processedAs, arriving());
    }
  }

  private void openAcceptReceived() {
    if (state() == XlState.OPEN_RESPONSE_WAIT) {
      recordArbitrationTime();
      ecr.openAccept(arriving());
      circuit.open(requireNonNull(forwarded));
      take(XlTransition.XL6_ACCEPT_RECEIVED);
      circuit.offerShortCuts();
    }
  }

  private void openRejectReceived(Primitive reject) {
    if (state() == XlState.OPEN_RESPONSE_WAIT) {
      recordArbitrationTime();
      ecr.openReject(reject, arriving());
      take(XlTransition.XL6_REJECT_RECEIVED);
    }
  }

  private void backOffIfOutranked(PathRequest crossing) {
    OpenFrame theirs = crossing.open();
    OpenFrame ours = requireNonNull(forwarded);
    if (!aipReceived && !theirs.outranks(ours)) {
      return;
    }
    recordArbitrationTime();
    if (theirs.destination().equals(ours.source())
        && theirs.connectionRateCode() == ours.connectionRateCode()
        && ecm.mayReversePath(theirs)) {
      received = crossing;
      ecr.backoffReversePath(crossing.openAt(site.now()), crossing.transmission());
      take(XlTransition.XL6_BACKOFF_REVERSE_PATH);
    } else {
      received = crossing.again(/* ignoringAwt= */ true);
      ecr.backoffRetry();
      ecm.releasePath();
      take(XlTransition.XL6_BACKOFF_RETRY);
    }
  }

  private void closeReceived(Primitive close) {
    if (state() == XlState.CLOSE_WAIT) {
      ecr.forwardClose(close, arriving());
      take(XlTransition.XL8_CLOSED);
    } else if (state() == XlState.CONNECTED && !closeReceived) {
      closeReceived = true;
      ecr.forwardClose(close, arriving());
    }
  }

  private void breakReceived() {
    if (state() != XlState.BREAK_WAIT || phy.usesBreakReply()) {
      phy.events().count(PhyEventSource.RECEIVED_BREAK);
    }
    switch (state()) {
      case IDLE -> replyToBreakIfEnabled();
      case REQUEST_PATH -> answerBreak(XlTransition.XL1_BREAK_RECEIVED);
      case OPEN_CONFIRM_WAIT -> answerBreak(XlTransition.XL3_BREAK_RECEIVED);
      case OPEN_REJECT -> replyToBreakIfEnabled(); // As in XL0, which is a dword away.
      case FORWARD_OPEN -> breakReceived = true;
      case OPEN_RESPONSE_WAIT -> {
        recordArbitrationTime();
        answerBreak(XlTransition.XL6_BREAK_RECEIVED);
      }
      case CONNECTED -> answerBreak(XlTransition.XL7_BREAK_RECEIVED);
      case CLOSE_WAIT -> answerBreak(XlTransition.XL8_BREAK_RECEIVED);
      case BREAK_WAIT -> {
        replyToBreakIfEnabled();
        if (!phy.usesBreakReply()) {
          take(XlTransition.XL10_BREAK_ENDED);
        }
      }
      default -> {}
    }
  }

  private void breakReplyReceived() {
    if (state() == XlState.BREAK_WAIT && phy.usesBreakReply()) {
      take(XlTransition.XL10_BREAK_ENDED);
    }
  }

  private void broadcastReceived(Primitive broadcast) {
    boolean heard =
        switch (state()) {
          case IDLE, FORWARD_OPEN -> true;
          case BREAK_WAIT -> true; // It may have crossed an OPEN and its BREAK.

          case OPEN_RESPONSE_WAIT -> !aipReceived;
          default -> false;
        };
    if (heard) {
      bpp.broadcastReceived(broadcast);
    }
  }

  // Confirmations from the ECM.

  @Override
  public void arbitrating(Arbitrating confirmation) {
    if (state() != XlState.REQUEST_PATH) {
      return;
    }
    boolean sameAip = arbitrating != null && arbitrating.aip() == confirmation.aip();
    arbitrating = confirmation;
    report(confirmation.phyStatus());
    if (!sameAip) {
      transmitAip();
    }
    if (confirmation != Arbitrating.BLOCKED_ON_PARTIAL) {
      partialPathwayTimeout.stop();
    } else if (!partialPathwayTimeout.isRunning()) {
      partialPathwayTimeout.start(ecm.partialPathwayTimeout());
    }
  }

  @Override
  public void arbWon() {
    if (state() == XlState.REQUEST_PATH) {
      take(XlTransition.XL1_ARB_WON);
    }
  }

  @Override
  public void arbLost() {
    if (state() == XlState.REQUEST_PATH) {
      take(XlTransition.XL1_ARB_LOST);
    }
  }

  @Override
  public void arbReject(Primitive openReject) {
    if (state() == XlState.REQUEST_PATH) {
      take(XlTransition.XL1_ARB_REJECT);
      phy.events().count(OpenRejects.whenTransmitted(openReject));
      transmitter.send(openReject);
      // The reject cannot have reached the source by then, so no new OPEN is missed.
      rejectTransmitted.start(Ticks.perDword(phy.rate()));
    }
  }

  // Indications and confirmations from the ECR.

  @Override
  public void forwardOpen(OpenFrame open, long transmission) {
    switch (state()) {
      case IDLE -> {
        if (status != PhyStatus.DISABLED) {
          transmitOpen(open, transmission, XlTransition.XL0_FORWARD_OPEN, null);
        }
      }
      case REQUEST_PATH -> {
        if (arbitrating == null) {
          transmitOpen(open, transmission, XlTransition.XL1_FORWARD_OPEN, received);
        }
      }
      case OPEN_REJECT -> transmitOpen(open, transmission, XlTransition.XL4_FORWARD_OPEN, null);
      default -> {}
    }
  }

  @Override
  public void forwardClose(Primitive close, long transmission) {
    if (state() == XlState.CONNECTED) {
      take(XlTransition.XL7_FORWARD_CLOSE);
      circuit.stopTransmitting();
      transmitter.send(close, transmission);
      if (closeReceived) {
        take(XlTransition.XL8_CLOSED);
      }
    }
  }

  @Override
  public void forwardBreak() {
    switch (state()) {
      case OPEN_CONFIRM_WAIT -> take(XlTransition.XL3_FORWARD_BREAK);
      case FORWARD_OPEN -> breakIndicated = true; // The address frame is finished first.
      case OPEN_RESPONSE_WAIT -> {
        recordArbitrationTime();
        take(XlTransition.XL6_FORWARD_BREAK);
      }
      case CONNECTED -> take(XlTransition.XL7_FORWARD_BREAK);
      case CLOSE_WAIT -> take(XlTransition.XL8_FORWARD_BREAK);
      default -> {}
    }
  }

  @Override
  public void forwardDwords(Run run) {
    if (state() == XlState.CONNECTED) {
      circuit.transmit(run);
    }
  }

  @Override
  public void joinStp(SataChannel channel) {
    circuit.join(channel);
  }

  @Override
  public void joinSsp(Circuit far) {
    if (state() == XlState.CONNECTED && !closeReceived) {
      circuit.openShortCuts(far);
    }
  }

  @Override
  public void arbStatus(Primitive aip, long transmission) {
    if (state() == XlState.OPEN_CONFIRM_WAIT) {
      reportPathway(aip);
      transmitter.send(aip, transmission);
    }
  }

  @Override
  public void openAccept(long transmission) {
    if (state() == XlState.OPEN_CONFIRM_WAIT) {
      transmitter.send(Primitive.OPEN_ACCEPT, transmission);
      circuit.open(requireNonNull(received).open());
      take(XlTransition.XL3_OPEN_ACCEPT);
    }
  }

  @Override
  public void openReject(Primitive openReject, long transmission) {
    if (state() == XlState.OPEN_CONFIRM_WAIT) {
      transmitter.send(openReject, transmission);
      take(XlTransition.XL3_OPEN_REJECT);
    }
  }

  @Override
  public void backoffRetry() {
    if (state() == XlState.OPEN_CONFIRM_WAIT) {
      received = requireNonNull(received).again(/* ignoringAwt= */ false);
      ecm.releasePath();
      take(XlTransition.XL3_BACKOFF_RETRY);
    }
  }

  @Override
  public void backoffReversePath(OpenFrame open, long transmission) {
    if (state() == XlState.OPEN_CONFIRM_WAIT) {
      transmitOpen(open, transmission, XlTransition.XL3_BACKOFF_REVERSE_PATH, null);
    }
  }

  // Entry actions.

  @Override
  protected void enter(XlState entered) {
    circuit.endShortCuts();
    nextAip.stop();
    partialPathwayTimeout.stop();
    rejectTransmitted.stop();
    breakTimeout.stop();
    phy.setUse(
        switch (entered) {
          case IDLE -> Occupancy.Use.IDLE;
          case CONNECTED, CLOSE_WAIT -> Occupancy.Use.CONNECTED;
          default -> Occupancy.Use.HELD;
        });
    switch (entered) {
      case IDLE -> enterIdle();
      case REQUEST_PATH -> enterRequestPath();
      case REQUEST_OPEN -> {
        PathRequest request = requireNonNull(received);
        ecr.forwardOpen(request.openAt(site.now()), request.transmission());
        take(XlTransition.XL2_OPEN_FORWARDED);
      }
      case OPEN_CONFIRM_WAIT, FORWARD_OPEN -> report(PhyStatus.PARTIAL_PATHWAY);
      case OPEN_REJECT -> report(PhyStatus.AVAILABLE);
      case OPEN_RESPONSE_WAIT -> enterOpenResponseWait();
      case CONNECTED -> {
        closeReceived = false;
        report(PhyStatus.CONNECTION);
      }
      case CLOSE_WAIT -> {}
      case BREAK -> {
        transmitter.send(phy.usesBreakReply() ? Primitive.BREAK_REPLY : Primitive.BREAK);
        take(XlTransition.XL9_BREAK_ANSWERED);
      }
      case BREAK_WAIT -> enterBreakWait();
    }
  }

  private void enterIdle() {
    circuit.close();
    ecm.releasePath();
    if (status != PhyStatus.DISABLED) {
      report(PhyStatus.AVAILABLE);
      bpp.becameIdle();
    }
  }

  /**
   * After a backoff the phy stays a partial pathway. Its link has already carried an AIP or an
   * OPEN, so a Forward Open could no longer be told from an overriding request.
   */
  private void enterRequestPath() {
    arbitrating = null;
    if (status != PhyStatus.AVAILABLE) {
      report(PhyStatus.PARTIAL_PATHWAY);
    }
    ecm.requestPath(requireNonNull(received));
  }

  private void enterOpenResponseWait() {
    forwardedAt = site.now();
    ecr.arbStatus(Primitive.AIP_WAITING_ON_DEVICE, Run.NOT_SENT);
    if (breakReceived) {
      answerBreak(XlTransition.XL6_BREAK_RECEIVED);
    } else if (breakIndicated) {
      take(XlTransition.XL6_FORWARD_BREAK);
    } else if (received != null) {
      backOffIfOutranked(received);
    }
  }

  /** The phy is of no use to another request until its BREAK is answered. */
  private void enterBreakWait() {
    report(PhyStatus.CONNECTION);
    phy.events().count(PhyEventSource.TRANSMITTED_BREAK);
    transmitter.send(Primitive.BREAK);
    circuit.close();
    ecm.releasePath();
    breakTimeout.start(BREAK_TIMEOUT);
  }

  private void transmitOpen(
      OpenFrame open, long transmission, XlTransition transition, @Nullable PathRequest crossing) {
    forwarded = open;
    received = crossing;
    aipReceived = false;
    breakReceived = false;
    breakIndicated = false;
    take(transition);
    transmitter.send(open, transmission, () -> take(XlTransition.XL5_OPEN_TRANSMITTED));
  }

  private long arriving() {
    return phy.receiver().transmission();
  }

  private void transmitAip() {
    transmitter.send(requireNonNull(arbitrating).aip());
    nextAip.start(AIP_INTERVAL);
  }

  private void answerBreak(XlTransition transition) {
    breakPath();
    take(transition);
  }

  private void breakPath() {
    boolean joined =
        switch (state()) {
          case OPEN_CONFIRM_WAIT, FORWARD_OPEN, OPEN_RESPONSE_WAIT, CONNECTED, CLOSE_WAIT -> true;
          case IDLE, REQUEST_PATH, REQUEST_OPEN, OPEN_REJECT, BREAK, BREAK_WAIT -> false;
        };
    if (joined) {
      ecr.forwardBreak();
    }
  }

  private void replyToBreakIfEnabled() {
    if (phy.usesBreakReply()) {
      transmitter.send(Primitive.BREAK_REPLY);
    }
  }

  private void breakTimedOut() {
    take(XlTransition.XL10_BREAK_ENDED);
    phy.breakTimedOut();
  }

  private void recordArbitrationTime() {
    phy.events()
        .observe(
            PhyEventSource.PEAK_ARBITRATION_TIME, (site.now() - forwardedAt) / Ticks.MICROSECOND);
  }

  /** A pathway is blocked for as long as the last AIP says so (7.12.4.3). */
  private void reportPathway(Primitive aip) {
    report(
        aip == Primitive.AIP_WAITING_ON_PARTIAL
            ? PhyStatus.BLOCKED_PARTIAL_PATHWAY
            : PhyStatus.PARTIAL_PATHWAY);
  }

  private void report(PhyStatus newStatus) {
    if (newStatus != status) {
      status = newStatus;
      ecm.phyStatus(newStatus);
    }
  }
}
