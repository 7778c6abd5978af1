package org.sassim.port;

import static java.util.Objects.requireNonNull;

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

  /** How far a connection has come. The standard has all this in the prose of PL_PM3. */
  private enum Phase {
    /** It takes the port's frames, and ends when there are none. */
    SENDING,

    /**
     * The other port opened this SSP connection, so it is kept for answers until that port's DONE.
     */
    LINGERING,

    /** A time or burst limit is reached, so the SSP connection ends after its present frame. */
    OVERTIME,

    AWAITING_SMP_REQUEST,
    OWING_SMP_RESPONSE,
    AWAITING_SMP_RESPONSE,

    /** The STP port deals with the link layer and the time limits itself. */
    STP,

    /** Disable Tx Frames: the connection takes no more, or there is none. */
    ENDING
  }

  /** Where no mode page sets one, so that a busy pair shares its path. */
  private static final long SSP_CONNECT_TIME_LIMIT = Ticks.MILLISECOND;

  /** An SMP target port has 100 us for the request and 1,900 us for the response (7.18.1). */
  private static final long SMP_CONNECT_TIME_LIMIT = 2 * Ticks.MILLISECOND;

  private final SasPorts ports;
  private final PhyLink phy;
  private final int phyIdentifier;
  private final SasLink link;
  private final Timer connectTimeLimit = timer("the Maximum Connect Time Limit", this::timeIsUp);
  private final Timer busInactivityLimit = timer("the Bus Inactivity Time Limit", this::timeIsUp);

  private final FramesInFlight inFlight = new FramesInFlight();

  private @Nullable PlOc port;

  // The connection, or the request for one.
  private @Nullable DestinationQueue nexus;
  private @Nullable OpenFrame open;
  private OpenFailure openFailure = OpenFailure.PORT_LAYER_REQUEST;

  private Phase phase = Phase.ENDING;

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

  DestinationQueue nexus() {
    return requireNonNull(nexus);
  }

  boolean runsOn(PhyLink physical) {
    return phy == physical;
  }

  boolean isFree() {
    return state() == State.IDLE;
  }

  boolean isOpening(DestinationQueue other) {
    return state() == State.REQ_WAIT && nexus == other;
  }

  boolean takesFrames() {
    return switch (phase) {
      case SENDING, LINGERING, OVERTIME, OWING_SMP_RESPONSE -> !inFlight.linkHasFrame();
      case AWAITING_SMP_REQUEST, AWAITING_SMP_RESPONSE, STP, ENDING -> false;
    };
  }

  /** Whether the SSP connection should end though there may be frames for it. */
  boolean isOvertime() {
    return phase == Phase.OVERTIME;
  }

  /** Whether an SMP request has crossed a connection of this nexus, and its response has not. */
  boolean isInSmpExchange(DestinationQueue other) {
    return nexus == other
        && (phase == Phase.OWING_SMP_RESPONSE || phase == Phase.AWAITING_SMP_RESPONSE);
  }

  int newestTag() {
    return inFlight.newestTag();
  }

  boolean continuesStream(FrameRequest frame) {
    return inFlight.continuesStream(frame);
  }

  /** Whether any frame of a nexus may still be on its way. */
  boolean carries(DestinationQueue other) {
    return nexus == other && !inFlight.isEmpty();
  }

  boolean carriesFence(DestinationQueue other) {
    return nexus == other && inFlight.hasFence();
  }

  /** Whether a frame with this tag may still be on its way. */
  boolean carries(DestinationQueue other, int tag) {
    return nexus == other && inFlight.hasTag(tag);
  }

  void txOpen(DestinationQueue wanted) {
    setNexus(wanted);
    open = wanted.nextOpen(ports.sasAddress(), link.rate());
    take(Transition.TX_OPEN);
    link.openConnection(open);
  }

  void cancelOpen() {
    link.stopArb();
  }

  void txFrame(FrameRequest frame) {
    inFlight.add(frame);
    if (frame.endsBurst()) {
      phase = Phase.OVERTIME;
    }
    restartBusInactivityLimit();
    link.txFrame(frame.frame(), frame.length(), /* balanceRequired= */ !inFlight.isStreaming());
  }

  /** The port has no frame for this connection. */
  void nothingToSend() {
    if (phase == Phase.SENDING && nexus().protocol == Protocol.SMP) {
      smpTransmitBreak();
    } else if (phase == Phase.SENDING && inFlight.isBalanced()) {
      closeConnection();
    }
  }

  void closeConnection() {
    phase = Phase.ENDING;
    link.closeConnection();
  }

  void smpTransmitBreak() {
    phase = Phase.ENDING;
    link.smpTransmitBreak();
  }

  void cancel(FrameRequest.Sender sender) {
    inFlight.cancel(sender);
  }

  /** Fails the frame that the link layer has, so that it is not tried again. */
  void discardFrame(Failure why) {
    FrameRequest discarded = inFlight.disown();
    if (discarded != null) {
      ports.failures().add(discarded.sender(), why);
    }
    stopLingering();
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
    phase =
        switch (nexus().protocol) {
          case SSP -> sourceOpened ? Phase.SENDING : Phase.LINGERING;
          case SMP -> sourceOpened ? Phase.SENDING : Phase.AWAITING_SMP_REQUEST;
          case STP -> Phase.STP;
        };
    take(state() == State.IDLE ? Transition.ACCEPTED : Transition.OPENED);
    port().connectionOpened(nexus(), sourceOpened);
  }

  @Override
  public void openRejected(Primitive reject) {
    DestinationQueue rejected = nexus();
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
    phase = Phase.ENDING;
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
    boolean ssp = nexus().protocol == Protocol.SSP;
    FrameRequest.Sender sender = inFlight.transmitted(/* awaitsAcknowledgement= */ ssp);
    if (!ssp) {
      smpFrameTransmitted(sender);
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
    phase = Phase.ENDING;
    acknowledgeAll(TransmissionStatus.ACK_NAK_TIMEOUT);
  }

  @Override
  public void creditTimeout() {
    returnFrame();
  }

  @Override
  public void doneTransmitted() {
    phase = Phase.ENDING;
  }

  @Override
  public void doneReceived(Primitive done) {
    // The peer breaks the connection 1 ms after these, whatever it still receives (table 124).
    if (done == Primitive.DONE_ACK_NAK_TIMEOUT
        || done == Primitive.DONE_RESERVED_TIMEOUT_0
        || done == Primitive.DONE_RESERVED_TIMEOUT_1) {
      goIntoOvertime();
    }
    stopLingering();
    port().wake();
  }

  @Override
  public void frameReceived(byte[] frame, int length, boolean balanced) {
    DestinationQueue from = nexus();
    if (from.protocol == Protocol.SMP) {
      phase = phase == Phase.AWAITING_SMP_REQUEST ? Phase.OWING_SMP_RESPONSE : Phase.ENDING;
    }
    ports.setReceivingPhy(phyIdentifier);
    ports.transportOf(from).frameReceived(from.peer.address, frame, length, balanced);
  }

  @Override
  protected void enter(State entered) {
    if (entered == State.IDLE) {
      phase = Phase.ENDING;
      stopTimeLimits();
      setNexus(null);
    } else if (entered == State.CONNECTED && nexus().protocol == Protocol.SSP) {
      long limit = isSspTarget() ? ports.maximumConnectTimeLimit() : 0;
      connectTimeLimit.start(limit == 0 ? SSP_CONNECT_TIME_LIMIT : limit);
      restartBusInactivityLimit();
    } else if (phase == Phase.AWAITING_SMP_REQUEST) {
      connectTimeLimit.start(SMP_CONNECT_TIME_LIMIT);
    }
  }

  private void smpFrameTransmitted(FrameRequest.Sender sender) {
    if (phase != Phase.SENDING) {
      phase = Phase.ENDING;
    } else if (sender == FramesInFlight.NOBODY) {
      smpTransmitBreak(); // The request was cancelled, so nobody waits for its response.
    } else {
      phase = Phase.AWAITING_SMP_RESPONSE;
    }
  }

  private void stopLingering() {
    if (phase == Phase.LINGERING) {
      phase = Phase.SENDING;
    }
  }

  private void goIntoOvertime() {
    if (phase != Phase.ENDING) {
      phase = Phase.OVERTIME;
    }
  }

  private void becomeIdle() {
    switch (state()) {
      case IDLE -> {}
      case REQ_WAIT -> take(Transition.NOT_OPENED);
      case CONNECTED -> leaveConnection();
      case WAIT_FOR_CLOSE -> {
        DestinationQueue failed = nexus();
        take(Transition.BREAK_OVER);
        port().openFailed(failed, openFailure);
      }
    }
  }

  private void leaveConnection() {
    DestinationQueue ended = nexus();
    returnFrame();
    take(Transition.CLOSED);
    port().connectionClosed(ended);
    acknowledgeAll(TransmissionStatus.CONNECTION_LOST_WITHOUT_ACK_NAK);
    if (ended.protocol == Protocol.SMP) {
      ports.transportOf(ended).smpConnectionClosed(ended.peer.address);
    }
  }

  private void returnFrame() {
    FrameRequest unsent = inFlight.takeBackFromLink();
    if (unsent != null) {
      port().retryFrame(nexus(), unsent);
    }
  }

  /**
   * The port decides in a later event, so a status that the last ACK of read data brings about
   * still finds the connection open.
   */
  private void acknowledge(TransmissionStatus status) {
    FrameRequest.Sender sender = inFlight.acknowledged();
    if (inFlight.isBalanced() && !inFlight.isStreaming()) {
      port().wake();
    }
    sender.transmissionStatus(status);
  }

  private void acknowledgeAll(TransmissionStatus status) {
    while (!inFlight.isBalanced()) {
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
    connectTimeLimit.stop();
    busInactivityLimit.stop();
  }

  private void timeIsUp() {
    if (nexus().protocol == Protocol.SSP) {
      goIntoOvertime();
      port().wake();
    } else {
      smpTransmitBreak();
    }
  }

  private void setNexus(@Nullable DestinationQueue next) {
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
