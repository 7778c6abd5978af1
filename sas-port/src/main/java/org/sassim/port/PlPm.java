package org.sassim.port;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.connection.ConnectionConfirmations;
import org.sassim.link.connection.FrameConfirmations;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.sl.SasLink;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.Layer;

/** PL_PM: runs the connections of one logical phy for its port (8.2.3). */
final class PlPm extends StateMachine<PlPm.State, PlPm.Transition>
    implements ConnectionConfirmations, FrameConfirmations {
  enum State implements MachineState {
    IDLE("PL_PM1:Idle"),
    REQ_WAIT("PL_PM2:Req_Wait"),
    CONNECTED("PL_PM3:Connected"),
    WAIT_FOR_CLOSE("PL_PM4:Wait_For_Close");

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
    TX_OPEN(State.IDLE, State.REQ_WAIT, "8.2.3.2.2"),
    ACCEPTED(State.IDLE, State.CONNECTED, "8.2.3.2.3"),
    NOT_OPENED(State.REQ_WAIT, State.IDLE, "8.2.3.3.6"),
    OPENED(State.REQ_WAIT, State.CONNECTED, "8.2.3.3.7"),
    OPEN_BROKEN(State.REQ_WAIT, State.WAIT_FOR_CLOSE, "8.2.3.3.8"),
    CLOSED(State.CONNECTED, State.IDLE, "8.2.3.4.2"),
    BREAK_OVER(State.WAIT_FOR_CLOSE, State.IDLE, "8.2.3.5.2");

    private final Edge<State> edge;

    Transition(State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  /** Where no mode page sets one, so that a busy pair shares its path. */
  private static final long SSP_CONNECT_TIME_LIMIT = Ticks.MILLISECOND;

  /** An SMP target port has 100 us for the request and 1,900 us for the response (7.18.1). */
  private static final long SMP_CONNECT_TIME_LIMIT = 2 * Ticks.MILLISECOND;

  /** Stands in for a sender that has cancelled its frames. */
  private static final FrameRequest.Sender NOBODY =
      new FrameRequest.Sender() {
        @Override
        public void transmissionStatus(TransmissionStatus status) {}

        @Override
        public void transmissionFailed(Failure failure) {}
      };

  private final SasPorts ports;
  private final PhyLink phy;
  private final int phyIdentifier;
  private final SasLink link;
  private final Timer connectTimeLimit = timer("the Maximum Connect Time Limit", this::timeIsUp);
  private final Timer busInactivityLimit = timer("the Bus Inactivity Time Limit", this::timeIsUp);

  /** The status of a read follows its last ACK in the same instant, but some events later. */
  private final Timer statusWait = timer("a status to follow read data", () -> port().wake());

  private @Nullable PlOc port;

  // The connection, or the request for one.
  private @Nullable Nexus nexus;
  private @Nullable OpenFrame open;
  private OpenFailure openFailure = OpenFailure.PORT_LAYER_REQUEST;

  /** Whether to keep an accepted connection for the answers to what the peer is still sending. */
  private boolean lingering;

  private boolean overtime;
  private boolean txFramesDisabled;

  /** Whether an SMP request has crossed the connection, and its response has not. */
  private boolean inSmpExchange;

  // The frame that the link layer has; the request is gone if it was cancelled.
  private boolean linkHasFrame;

  /** Whether that frame follows DATA frames of its tag, so that their ACKs free nothing. */
  private boolean streaming;

  private @Nullable FrameRequest request;

  private int lastTag;
  private boolean lastWasData;
  private boolean lastWasFence;
  private final List<FrameRequest.Sender> unacknowledged = new ArrayList<>();

  /** Those frames share one tag, since another tag waits for the ACK/NAK balance (7.16.5). */
  private int unacknowledgedTag;

  PlPm(SasPorts ports, PhyLink phy, int phyIdentifier, LogicalPhy logicalPhy) {
    super(logicalPhy.site(), Layer.PORT, State.IDLE, Transition.class);
    this.ports = ports;
    this.phy = phy;
    this.phyIdentifier = phyIdentifier;
    this.link = new SasLink(logicalPhy, this, this);
  }

  SasLink link() {
    return link;
  }

  Nexus nexus() {
    return requireNonNull(nexus);
  }

  boolean runsOn(PhyLink physical) {
    return phy == physical;
  }

  boolean isFree() {
    return state() == State.IDLE;
  }

  boolean isOpening(Nexus other) {
    return state() == State.REQ_WAIT && nexus == other;
  }

  boolean takesFrames() {
    return state() == State.CONNECTED && !linkHasFrame && !txFramesDisabled;
  }

  /** Whether the SSP connection should end though there may be frames for it. */
  boolean isOvertime() {
    return overtime;
  }

  boolean isInSmpExchange(Nexus other) {
    return inSmpExchange && nexus == other;
  }

  boolean continuesStream(FrameRequest frame) {
    return lastWasData
        && !frame.isInterlocked()
        && frame.tag() == lastTag
        && !unacknowledged.isEmpty();
  }

  /** Whether any frame of a nexus may still be on its way. */
  boolean carries(Nexus other) {
    return nexus == other && (linkHasFrame || !unacknowledged.isEmpty());
  }

  boolean carriesFence(Nexus other) {
    return lastWasFence && carries(other);
  }

  /** Whether a frame with this tag may still be on its way. */
  boolean carries(Nexus other, int tag) {
    return nexus == other
        && ((linkHasFrame && tag == lastTag)
            || (!unacknowledged.isEmpty() && tag == unacknowledgedTag));
  }

  void txOpen(Nexus wanted) {
    setNexus(wanted);
    open = wanted.nextOpen(ports.sasAddress(), link.rate());
    take(Transition.TX_OPEN);
    link.openConnection(open);
  }

  void cancelOpen() {
    link.stopArb();
  }

  void txFrame(FrameRequest frame) {
    streaming = continuesStream(frame);
    statusWait.stop();
    linkHasFrame = true;
    request = frame;
    lastWasFence = frame.isFence();
    overtime |= frame.endsBurst();
    lastTag = frame.tag();
    lastWasData = !frame.isInterlocked();
    txFramesDisabled = nexus().protocol == Protocol.SMP;
    restartBusInactivityLimit();
    link.txFrame(frame.frame(), frame.length(), /* balanceRequired= */ !streaming);
  }

  /** The port has no frame for this connection. */
  void nothingToSend() {
    if (nexus().protocol == Protocol.SSP) {
      if (unacknowledged.isEmpty() && !lingering && !statusWait.isRunning()) {
        closeConnection();
      }
    } else if (nexus().role == Role.INITIATOR) {
      smpTransmitBreak();
    }
  }

  void closeConnection() {
    txFramesDisabled = true;
    link.closeConnection();
  }

  void smpTransmitBreak() {
    inSmpExchange = false;
    txFramesDisabled = true;
    link.smpTransmitBreak();
  }

  void cancel(FrameRequest.Sender sender) {
    if (request != null && request.sender().equals(sender)) {
      request = null;
    }
    unacknowledged.replaceAll(other -> other.equals(sender) ? NOBODY : other);
  }

  /** Fails the frame that the link layer has, so that it is not tried again. */
  void discardFrame(Failure why) {
    if (request != null) {
      ports.failures().add(request.sender(), why);
      request = null;
    }
    lingering = false;
  }

  @Override
  public void phyEnabled() {
    port = ports.portOf(phy);
    port.phyEnabled(this);
  }

  @Override
  public void phyDisabled() {
    PlOc formerPort = port();
    becomeIdle();
    port = null;
    formerPort.phyDisabled(this);
  }

  @Override
  public void connectionOpened(OpenFrame frame, boolean sourceOpened) {
    if (!sourceOpened) {
      // A request of this phy that lost keeps its place in line and its wait time.
      Peer source = ports.heardFrom(frame, port());
      setNexus(port().nexus(source, frame.protocol().orElseThrow(), ownRoleIn(frame)));
    }
    lingering = !sourceOpened;
    take(state() == State.IDLE ? Transition.ACCEPTED : Transition.OPENED);
  }

  @Override
  public void openRejected(Primitive reject) {
    Nexus rejected = nexus();
    take(Transition.NOT_OPENED);
    port().openRejected(rejected, requireNonNull(open), reject);
  }

  @Override
  public void openFailed(OpenFailure failure) {
    openFailure = failure;
    take(Transition.OPEN_BROKEN);
  }

  @Override
  public Primitive answerTo(OpenFrame request) {
    return ports
        .transportOf(request.protocol().orElseThrow(), ownRoleIn(request))
        .answerTo(request.source());
  }

  @Override
  public void inboundConnectionRejected() {
    if (state() == State.REQ_WAIT) {
      take(Transition.NOT_OPENED); // Retry Open (Collided).
    }
  }

  @Override
  public void connectionClosed(CloseReason reason) {
    txFramesDisabled = true;
    stopTimeLimits();
  }

  @Override
  public void transitionToIdle() {
    becomeIdle();
    port().wake();
  }

  @Override
  public void broadcastReceived(Primitive broadcast) {
    ports.broadcastReceived(phy, broadcast);
  }

  @Override
  public void powerLossExpected() {
    ports.powerLossExpected(port());
  }

  @Override
  public void enableSpinup() {
    ports.enableSpinup();
  }

  @Override
  public void frameTransmitted() {
    FrameRequest.Sender sender = request == null ? NOBODY : request.sender();
    linkHasFrame = false;
    request = null;
    if (nexus().protocol == Protocol.SSP) {
      unacknowledged.add(sender);
      unacknowledgedTag = lastTag;
    } else {
      inSmpExchange = nexus().role == Role.INITIATOR;
      if (inSmpExchange && sender == NOBODY) {
        smpTransmitBreak();
      }
    }
    port().wake();
    sender.transmissionStatus(TransmissionStatus.FRAME_TRANSMITTED);
  }

  @Override
  public void ackReceived() {
    acknowledge(TransmissionStatus.ACK_RECEIVED);
  }

  @Override
  public void nakReceived() {
    acknowledge(TransmissionStatus.NAK_RECEIVED);
  }

  @Override
  public void ackNakTimeout() {
    txFramesDisabled = true;
    acknowledgeAll(TransmissionStatus.ACK_NAK_TIMEOUT);
  }

  @Override
  public void creditTimeout() {
    returnFrame();
  }

  @Override
  public void doneTransmitted() {
    txFramesDisabled = true;
  }

  @Override
  public void doneReceived(Primitive done) {
    lingering = false;
    // The peer breaks the connection 1 ms after these, whatever it still receives (table 124).
    overtime |=
        done == Primitive.DONE_ACK_NAK_TIMEOUT
            || done == Primitive.DONE_RESERVED_TIMEOUT_0
            || done == Primitive.DONE_RESERVED_TIMEOUT_1;
    port().wake();
  }

  @Override
  public void frameReceived(byte[] frame, int length, boolean balanced) {
    Nexus from = nexus();
    inSmpExchange = from.protocol == Protocol.SMP && from.role == Role.TARGET;
    ports.setReceivingPhy(phyIdentifier);
    ports.transportOf(from).frameReceived(from.peer.address, frame, length, balanced);
  }

  @Override
  protected void enter(State entered) {
    if (entered == State.IDLE) {
      stopTimeLimits();
      setNexus(null);
    } else if (entered == State.CONNECTED) {
      overtime = false;
      // Inside an STP connection, the STP port deals with its link layer and its time limits.
      txFramesDisabled = nexus().protocol == Protocol.STP;
      lastWasData = false;
      if (nexus().protocol == Protocol.SSP) {
        long limit = isSspTarget() ? ports.maximumConnectTimeLimit() : 0;
        connectTimeLimit.start(limit == 0 ? SSP_CONNECT_TIME_LIMIT : limit);
        restartBusInactivityLimit();
      } else if (nexus().protocol == Protocol.SMP && nexus().role == Role.TARGET) {
        connectTimeLimit.start(SMP_CONNECT_TIME_LIMIT);
      }
      port().connectionOpened(nexus(), /* requested= */ !lingering);
    }
  }

  private void becomeIdle() {
    switch (state()) {
      case IDLE -> {}
      case REQ_WAIT -> take(Transition.NOT_OPENED);
      case CONNECTED -> leaveConnection();
      case WAIT_FOR_CLOSE -> {
        Nexus failed = nexus();
        take(Transition.BREAK_OVER);
        port().openFailed(failed, openFailure);
      }
    }
  }

  private void leaveConnection() {
    Nexus ended = nexus();
    inSmpExchange = false;
    returnFrame();
    take(Transition.CLOSED);
    port().connectionClosed(ended);
    acknowledgeAll(TransmissionStatus.CONNECTION_LOST_WITHOUT_ACK_NAK);
    if (ended.protocol == Protocol.SMP) {
      ports.transportOf(ended).smpConnectionClosed(ended.peer.address);
    }
  }

  private void returnFrame() {
    if (request != null) {
      port().retryFrame(nexus(), request);
    }
    linkHasFrame = false;
    request = null;
  }

  private void acknowledge(TransmissionStatus status) {
    FrameRequest.Sender sender = unacknowledged.remove(0);
    if (unacknowledged.isEmpty() && lastWasData && takesFrames() && isSspTarget()) {
      statusWait.start(1);
    } else if (unacknowledged.isEmpty() && !(linkHasFrame && streaming)) {
      port().wake();
    }
    sender.transmissionStatus(status);
  }

  private void acknowledgeAll(TransmissionStatus status) {
    while (!unacknowledged.isEmpty()) {
      acknowledge(status);
    }
  }

  private static Role ownRoleIn(OpenFrame received) {
    return received.initiatorPort() ? Role.TARGET : Role.INITIATOR;
  }

  private boolean isSspTarget() {
    return nexus().protocol == Protocol.SSP && nexus().role == Role.TARGET;
  }

  private void restartBusInactivityLimit() {
    if (ports.busInactivityTimeLimit() != 0 && isSspTarget()) {
      busInactivityLimit.start(ports.busInactivityTimeLimit());
    }
  }

  private void stopTimeLimits() {
    statusWait.stop();
    connectTimeLimit.stop();
    busInactivityLimit.stop();
  }

  private void timeIsUp() {
    if (nexus().protocol == Protocol.SSP) {
      overtime = true;
      port().wake();
    } else {
      link.smpTransmitBreak();
    }
  }

  private void setNexus(@Nullable Nexus next) {
    if (nexus != null) {
      nexus.phys--;
    }
    nexus = next;
    if (next != null) {
      next.phys++;
    }
  }

  private PlOc port() {
    return requireNonNull(port);
  }
}
