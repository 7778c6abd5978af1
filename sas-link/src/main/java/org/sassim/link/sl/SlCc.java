package org.sassim.link.sl;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.connection.ConnectionConfirmations;
import org.sassim.link.connection.ConnectionConfirmations.CloseReason;
import org.sassim.link.connection.ConnectionConfirmations.OpenFailure;
import org.sassim.link.connection.ConnectionControl;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.frame.OpenRejects;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.Occupancy;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * SL_CC: opens, accepts, closes and breaks the connections of a SAS logical phy (7.14.4).
 *
 * <p>Each message has one method, which asks for the state. SL_CC2 lasts for the time that a phy
 * takes to answer; SL_CC6 and SL_CC7 take no time.
 */
final class SlCc extends StateMachine<SlCc.State, SlCc.Transition> implements ConnectionControl {
  enum State implements MachineState {
    IDLE("SL_CC0:Idle"),
    ARB_SEL("SL_CC1:ArbSel"),
    SELECTED("SL_CC2:Selected"),
    CONNECTED("SL_CC3:Connected"),
    DISCONNECT_WAIT("SL_CC4:DisconnectWait"),
    BREAK_WAIT("SL_CC5:BreakWait"),
    BREAK("SL_CC6:Break"),
    CLOSE_STP("SL_CC7:CloseSTP");

    private final String label;

    State(String label) {
      this.label = label;
    }

    @Override
    public String label() {
      return label;
    }
  }

  enum Transition implements MachineTransition<State> {
    OPEN_REQUESTED(State.IDLE, State.ARB_SEL, "7.14.4.2.2"),
    OPEN_RECEIVED(State.IDLE, State.SELECTED, "7.14.4.2.3"),
    OPEN_REJECTED(State.ARB_SEL, State.IDLE, "7.14.4.3.2"),
    ARBITRATION_LOST(State.ARB_SEL, State.SELECTED, "7.14.4.3.3"),
    OPEN_ACCEPTED(State.ARB_SEL, State.CONNECTED, "7.14.4.3.4"),
    OPEN_ABORTED(State.ARB_SEL, State.BREAK_WAIT, "7.14.4.3.5"),
    BREAK_IN_ARB_SEL(State.ARB_SEL, State.BREAK, "7.14.4.3.6"),
    REJECT(State.SELECTED, State.IDLE, "7.14.4.4.2"),
    ACCEPT(State.SELECTED, State.CONNECTED, "7.14.4.4.3"),
    POWER_LOSS_IN_SELECTED(State.SELECTED, State.BREAK_WAIT, "7.14.4.4.4"),
    BREAK_IN_SELECTED(State.SELECTED, State.BREAK, "7.14.4.4.5"),
    CLOSE_REQUESTED(State.CONNECTED, State.DISCONNECT_WAIT, "7.14.4.5.2"),
    BREAK_REQUESTED(State.CONNECTED, State.BREAK_WAIT, "7.14.4.5.3"),
    BREAK_IN_CONNECTION(State.CONNECTED, State.BREAK, "7.14.4.5.4"),
    STP_CLOSE_RECEIVED(State.CONNECTED, State.CLOSE_STP, "7.14.4.5.5"),
    CLOSED(State.DISCONNECT_WAIT, State.IDLE, "7.14.4.6.2"),
    CLOSE_ABORTED(State.DISCONNECT_WAIT, State.BREAK_WAIT, "7.14.4.6.3"),
    BREAK_IN_DISCONNECT_WAIT(State.DISCONNECT_WAIT, State.BREAK, "7.14.4.6.4"),
    BREAK_OVER(State.BREAK_WAIT, State.IDLE, "7.14.4.7.2"),
    BREAK_ANSWERED(State.BREAK, State.IDLE, "7.14.4.8.2"),
    STP_CLOSED(State.CLOSE_STP, State.IDLE, "7.14.4.9.2"),
    DISABLED(null, State.IDLE, "7.14.4.1");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  /** Enable Disable SSP, SMP and STP. */
  interface ProtocolLinks {
    /** What the STP port says to a connection request. */
    Primitive answerToStp(OpenFrame open);

    /** The CLOSE that ends the present connection. */
    Primitive close();

    /** Whether a connection request must get OPEN_REJECT (RETRY) for now. */
    boolean isBusy(Protocol protocol);

    void enable(Protocol protocol, boolean initiator);

    /** Returns whether one was enabled. */
    boolean disable();
  }

  /** The Open, Close and Break Timeout alike (table 150). */
  private static final long TIMEOUT = Ticks.MILLISECOND;

  /** How long a phy takes to answer an OPEN address frame; the standard leaves it open. */
  private static final long ANSWER_TIME = 80 * Ticks.NANOSECOND;

  private final LogicalPhy phy;
  private final DwordTransmitter transmitter;
  private final ConnectionConfirmations port;
  private final ProtocolLinks protocols;
  private final OpenPolicy policy;
  private final Timer openTimeout = timer("the Open Timeout", this::openTimedOut);
  private final Timer closeTimeout = timer("the Close Timeout", this::closeTimedOut);
  private final Timer breakTimeout = timer("the Break Timeout", this::breakTimedOut);
  private final Timer answer = timer("its answer to an OPEN", this::answerOpen);
  private final Timer arbitration = timer("its turn to arbitrate", this::arbitrate);
  private final Set<Primitive> waitingBroadcasts = new LinkedHashSet<>();
  private boolean enabled;

  /** The request that is being made or answered, or that opened the connection. */
  private @Nullable OpenFrame open;

  /** When the OPEN was transmitted, and then when the connection opened. */
  private long since;

  // What SL_CC1 has seen. Until its own frame is out, it only takes note.
  private boolean openTransmitted;
  private boolean aipReceived;
  private boolean breakReceived;
  private @Nullable OpenFailure abort;
  private @Nullable OpenFrame overridingOpen;

  SlCc(LogicalPhy phy, ConnectionConfirmations port, ProtocolLinks protocols) {
    super(phy.site(), Layer.LINK, State.IDLE, Transition.class);
    this.phy = phy;
    this.transmitter = phy.transmitter();
    this.port = port;
    this.protocols = protocols;
    this.policy = new OpenPolicy(phy, port, protocols);
  }

  void enable() {
    enabled = true;
    port.phyEnabled();
  }

  void disable() {
    enabled = false;
    waitingBroadcasts.clear();
    if (state() != State.IDLE) {
      take(Transition.DISABLED);
    }
    port.phyDisabled();
  }

  void openConnection(OpenFrame request) {
    if (enabled && state() == State.IDLE) {
      open = request;
      take(Transition.OPEN_REQUESTED);
    }
  }

  void stopArb() {
    if (state() == State.ARB_SEL) {
      abort = OpenFailure.PORT_LAYER_REQUEST;
      arbitration.trigger();
    }
  }

  void acceptOpens(Protocol protocol, boolean accept) {
    policy.acceptOpens(protocol, accept);
  }

  void transmitBroadcast(Primitive broadcast) {
    if (enabled && state() == State.IDLE) {
      transmitter.send(broadcast);
    } else if (enabled) {
      waitingBroadcasts.add(broadcast);
    }
  }

  @Override
  public void requestClose() {
    if (state() == State.CONNECTED) {
      take(Transition.CLOSE_REQUESTED);
    }
  }

  @Override
  public void requestBreak() {
    if (state() == State.CONNECTED) {
      port.connectionClosed(CloseReason.BREAK_REQUESTED);
      take(Transition.BREAK_REQUESTED);
    }
  }

  void openReceived(OpenFrame incoming) {
    if (state() == State.IDLE) {
      open = incoming;
      take(Transition.OPEN_RECEIVED);
    } else if (state() == State.ARB_SEL && (aipReceived || incoming.outranks(open()))) {
      overridingOpen = incoming;
      arbitrate();
    }
  }

  void aipReceived(Primitive aip) {
    switch (aip) {
      case AIP_WAITING_ON_PARTIAL, AIP_RESERVED_WAITING_ON_PARTIAL ->
          phy.events().count(PhyEventSource.RECEIVED_AIP_WAITING_ON_PARTIAL);
      case AIP_WAITING_ON_CONNECTION ->
          phy.events().count(PhyEventSource.RECEIVED_AIP_WAITING_ON_CONNECTION);
      default -> {}
    }
    if (state() == State.ARB_SEL) {
      aipReceived = true;
      openTimeout.start(TIMEOUT);
    }
  }

  void openAcceptReceived() {
    if (state() == State.ARB_SEL && openTransmitted) {
      observeTimeSince(PhyEventSource.PEAK_ARBITRATION_TIME);
      port.connectionOpened(open(), /* sourceOpened= */ true);
      take(Transition.OPEN_ACCEPTED);
      protocols.enable(protocol(), open().initiatorPort());
    }
  }

  void openRejectReceived(Primitive reject) {
    if (state() == State.ARB_SEL && openTransmitted) {
      observeTimeSince(PhyEventSource.PEAK_ARBITRATION_TIME);
      phy.events().count(OpenRejects.whenReceived(reject));
      port.openRejected(reject);
      take(Transition.OPEN_REJECTED);
    }
  }

  /** Whether a CLOSE would now end an STP connection. */
  boolean awaitsStpClose() {
    return (state() == State.CONNECTED || state() == State.DISCONNECT_WAIT)
        && protocol() == Protocol.STP;
  }

  void closeReceived() {
    if (state() == State.DISCONNECT_WAIT) {
      port.connectionClosed(CloseReason.NORMAL);
      take(Transition.CLOSED);
    } else if (state() == State.CONNECTED && protocol() == Protocol.STP) {
      take(Transition.STP_CLOSE_RECEIVED);
    }
  }

  void breakReceived() {
    if (state() == State.BREAK_WAIT && !phy.usesBreakReply()) {
      take(Transition.BREAK_OVER);
      return;
    }
    phy.events().count(PhyEventSource.RECEIVED_BREAK);
    switch (state()) {
      case IDLE, BREAK_WAIT -> {
        if (phy.usesBreakReply()) {
          transmitter.send(Primitive.BREAK_REPLY);
        }
      }
      case ARB_SEL -> {
        breakReceived = true;
        arbitrate();
      }
      case SELECTED -> take(Transition.BREAK_IN_SELECTED);
      case CONNECTED -> brokenByPeer(Transition.BREAK_IN_CONNECTION);
      case DISCONNECT_WAIT -> brokenByPeer(Transition.BREAK_IN_DISCONNECT_WAIT);
      case BREAK, CLOSE_STP -> throw brokenInvariant("stayed in a state that takes no time");
    }
  }

  void breakReplyReceived() {
    if (state() == State.BREAK_WAIT && phy.usesBreakReply()) {
      take(Transition.BREAK_OVER);
    }
  }

  void broadcastReceived(Primitive broadcast) {
    // A BROADCAST that follows a BREAK can arrive before this phy has left SL_CC5.
    if (state() != State.CONNECTED && state() != State.DISCONNECT_WAIT) {
      port.broadcastReceived(broadcast);
    }
  }

  void powerLossExpected() {
    if (!phy.own().targets().contains(Protocol.SSP)) {
      return;
    }
    switch (state()) {
      case ARB_SEL -> {
        abort = OpenFailure.PORT_LAYER_REQUEST;
        arbitrate();
      }
      case SELECTED -> take(Transition.POWER_LOSS_IN_SELECTED);
      case CONNECTED -> requestBreak();
      case DISCONNECT_WAIT -> {
        port.connectionClosed(CloseReason.BREAK_REQUESTED);
        take(Transition.CLOSE_ABORTED);
      }
      default -> {}
    }
    port.powerLossExpected();
  }

  @Override
  protected void enter(State entered) {
    openTimeout.stop();
    closeTimeout.stop();
    breakTimeout.stop();
    answer.stop();
    arbitration.stop();
    phy.setUse(
        switch (entered) {
          case IDLE -> Occupancy.Use.IDLE;
          case CONNECTED, DISCONNECT_WAIT -> Occupancy.Use.CONNECTED;
          default -> Occupancy.Use.HELD;
        });
    switch (entered) {
      case IDLE -> enterIdle();
      case ARB_SEL -> enterArbSel();
      case SELECTED -> enterSelected();
      case CONNECTED -> enterConnected();
      case DISCONNECT_WAIT -> enterDisconnectWait();
      case BREAK_WAIT -> enterBreakWait();
      case BREAK -> enterBreak();
      case CLOSE_STP -> enterCloseStp();
    }
  }

  private void enterIdle() {
    stopUsingConnection();
    if (enabled) {
      waitingBroadcasts.forEach(transmitter::send);
      waitingBroadcasts.clear();
      port.transitionToIdle();
    }
  }

  private void enterArbSel() {
    openTransmitted = false;
    aipReceived = false;
    breakReceived = false;
    abort = null;
    overridingOpen = null;
    transmitter.send(open(), this::openTransmitted);
    open().connectionRate().ifPresent(transmitter::startRateMatching);
    openTimeout.start(TIMEOUT);
  }

  private void enterSelected() {
    transmitter.stopRateMatching();
    answer.start(ANSWER_TIME);
  }

  private void enterConnected() {
    since = site.now();
    phy.events().count(PhyEventSource.CONNECTION);
  }

  private void enterDisconnectWait() {
    Primitive close = protocols.close();
    stopUsingConnection();
    transmitter.send(close);
    closeTimeout.start(TIMEOUT);
  }

  private void enterBreakWait() {
    stopUsingConnection();
    phy.events().count(PhyEventSource.TRANSMITTED_BREAK);
    transmitter.send(Primitive.BREAK);
    breakTimeout.start(TIMEOUT);
  }

  private void enterBreak() {
    stopUsingConnection();
    transmitter.send(phy.usesBreakReply() ? Primitive.BREAK_REPLY : Primitive.BREAK);
    take(Transition.BREAK_ANSWERED);
  }

  private void enterCloseStp() {
    stopUsingConnection();
    transmitter.send(Primitive.CLOSE_NORMAL);
    port.connectionClosed(CloseReason.NORMAL);
    take(Transition.STP_CLOSED);
  }

  private void openTransmitted() {
    openTransmitted = true;
    since = site.now();
    arbitrate();
  }

  /** Acts on what SL_CC1 has noted, once its own frame is out. */
  private void arbitrate() {
    if (!openTransmitted) {
      return;
    }
    if (breakReceived || abort != null || overridingOpen != null) {
      observeTimeSince(PhyEventSource.PEAK_ARBITRATION_TIME);
    }
    if (breakReceived) {
      port.openFailed(OpenFailure.BREAK_RECEIVED);
      take(Transition.BREAK_IN_ARB_SEL);
    } else if (abort != null) {
      port.openFailed(abort);
      take(Transition.OPEN_ABORTED);
    } else if (overridingOpen != null) {
      open = overridingOpen;
      take(Transition.ARBITRATION_LOST);
    }
  }

  private void answerOpen() {
    Primitive reply = policy.answerTo(open());
    transmitter.send(reply);
    if (reply == Primitive.OPEN_ACCEPT) {
      transmitter.startRateMatching(open().connectionRate().orElseThrow());
      port.connectionOpened(open(), /* sourceOpened= */ false);
      take(Transition.ACCEPT);
      protocols.enable(protocol(), !open().initiatorPort());
    } else {
      phy.events().count(OpenRejects.whenTransmitted(reply));
      port.inboundConnectionRejected();
      take(Transition.REJECT);
    }
  }

  private void openTimedOut() {
    site.trace(Layer.LINK, TraceEvent.Kind.NOTE, "Open Timeout");
    abort = OpenFailure.OPEN_TIMEOUT_OCCURRED;
    arbitrate();
  }

  private void closeTimedOut() {
    site.trace(Layer.LINK, TraceEvent.Kind.NOTE, "Close Timeout");
    port.connectionClosed(CloseReason.CLOSE_TIMEOUT);
    take(Transition.CLOSE_ABORTED);
  }

  private void breakTimedOut() {
    site.trace(Layer.LINK, TraceEvent.Kind.NOTE, "Break Timeout");
    phy.breakTimedOut();
    take(Transition.BREAK_OVER);
  }

  private void brokenByPeer(Transition transition) {
    port.connectionClosed(CloseReason.BREAK_RECEIVED);
    take(transition);
  }

  private void stopUsingConnection() {
    if (protocols.disable()) {
      observeTimeSince(PhyEventSource.PEAK_CONNECTION_TIME);
    }
    transmitter.abandonFrame();
    transmitter.stopRateMatching();
    phy.receiver().discardFrame();
  }

  private void observeTimeSince(PhyEventSource peak) {
    phy.events().observe(peak, (site.now() - since) / Ticks.MICROSECOND);
  }

  /** The request that is being made or answered, or that opened the connection. */
  OpenFrame open() {
    return requireNonNull(open);
  }

  private Protocol protocol() {
    return open().protocol().orElseThrow();
  }
}
