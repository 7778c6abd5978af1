package org.sassim.transport.smp;

import java.util.Arrays;
import java.util.Optional;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.FrameRequest;
import org.sassim.port.PortLayer;
import org.sassim.port.Role;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;
import org.sassim.transport.layout.SmpHeader;

/**
 * MT_IP (9.4.5.2): sends one request at a time to one SMP target port, and receives its response.
 *
 * <p>The standard lets an initiator wait for ever. This one breaks a connection whose target
 * overruns the response time limit.
 */
public final class MtIp extends StateMachine<MtIp.State, MtIp.Transition> {
  /** The target's 1,900 us, and time for both frames to travel. */
  private static final long RESPONSE_TIMEOUT = 2 * Ticks.MILLISECOND;

  /** The Close Timeout and the Break Timeout, after which no connection is left, and a margin. */
  private static final long CLOSE_TIMEOUT = 3 * Ticks.MILLISECOND;

  private static final int NO_TAG = 0xFFFF;

  public static final Failure BAD_RESPONSE =
      Failure.of(Failure.Kind.BAD_RESPONSE, "the answer was not a valid response to the request");
  private static final Failure CONNECTION_ENDED =
      Failure.of(Failure.Kind.NO_RESPONSE, "the SMP connection ended without a response");
  private static final Failure NO_RESPONSE =
      Failure.of(Failure.Kind.TIMED_OUT, "no response came within the SMP response time limit");

  /** The states of figure 218. */
  public enum State implements MachineState {
    IDLE("MT_IP1:Idle"),
    SEND("MT_IP2:Send"),
    RECEIVE("MT_IP3:Receive");

    private final String label;

    State(String label) {
      this.label = label;
    }

    @Override
    public String label() {
      return label;
    }
  }

  /** The transitions of figure 218. */
  public enum Transition implements MachineTransition<State> {
    IDLE_TO_SEND(State.IDLE, State.SEND, "9.4.5.2.2.2"),
    SEND_TO_IDLE(State.SEND, State.IDLE, "9.4.5.2.3.2"),
    SEND_TO_RECEIVE(State.SEND, State.RECEIVE, "9.4.5.2.3.3"),
    RECEIVE_TO_IDLE(State.RECEIVE, State.IDLE, "9.4.5.2.4.2");

    private final Edge<State> edge;

    Transition(State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  /** The confirmations to the management application layer. Exactly one ends each request. */
  public interface Application {
    /** The request is on the wire. */
    default void requestTransmitted() {}

    /** Received SMP Function Complete. The array is the receiver's to keep. */
    void responseReceived(byte[] response);

    /** Open Failed, or SMP Frame Transmit Receive Failure. */
    void failed(Failure failure);
  }

  private final PortLayer port;
  private final SasAddress target;
  private final Application application;
  private final FrameRequest frame;
  private final Timer responseTimer;
  private final Timer closeTimer;

  /** The last connection is still ending. The next request waits, lest it take the blame. */
  private boolean closing;

  MtIp(Site site, PortLayer port, SasAddress target, Application application) {
    super(site, Layer.TRANSPORT, State.IDLE, Transition.class);
    this.port = port;
    this.target = target;
    this.application = application;
    frame = new FrameRequest(Protocol.SMP, Role.INITIATOR, new Statuses());
    responseTimer = timer("an SMP response from " + target, this::responseTimedOut);
    closeTimer = timer("the end of the SMP connection to " + target, this::connectionClosed);
  }

  /**
   * Send SMP Function Request, in the idle state.
   *
   * @param request a whole frame without CRC, which must not change until the request has ended
   */
  public void send(Route route, byte[] request) {
    SmpFrames.checkFrame(request);
    take(Transition.IDLE_TO_SEND);
    frame.setFrame(request, request.length, true);
    frame.address(route, NO_TAG);
    if (!closing) {
      port.transmitFrame(frame);
    }
  }

  /** The last OPEN_REJECT that the request has met, while it waits for a connection. */
  public Optional<Primitive> openReject() {
    return state() == State.SEND && !closing ? frame.openReject() : Optional.empty();
  }

  /** Drops the request in progress, if any, without a confirmation. */
  public void abort() {
    if (state() == State.SEND) {
      port.cancel(frame.sender());
      take(Transition.SEND_TO_IDLE);
    } else if (state() == State.RECEIVE) {
      port.smpTransmitBreak(Role.INITIATOR, target);
      leaveConnection();
    }
  }

  void frameReceived(byte[] bytes, int length) {
    if (state() != State.RECEIVE) {
      return;
    }
    SmpFrames.trace(site, TraceEvent.Kind.RECEIVED, target, bytes, length);
    leaveConnection();
    if (SmpFrames.hasType(SmpHeader.RESPONSE, bytes, length)) {
      application.responseReceived(Arrays.copyOf(bytes, length));
    } else {
      application.failed(BAD_RESPONSE);
    }
  }

  void connectionClosed() {
    if (state() == State.RECEIVE) {
      responseTimer.stop();
      take(Transition.RECEIVE_TO_IDLE);
      application.failed(CONNECTION_ENDED);
    } else if (closing) {
      closing = false;
      closeTimer.stop();
      if (state() == State.SEND) {
        port.transmitFrame(frame);
      }
    }
    // Otherwise the port layer still owns the frame, and will tell what became of it.
  }

  private final class Statuses implements FrameRequest.Sender {
    @Override
    public void transmissionStatus(TransmissionStatus status) {
      SmpFrames.trace(site, TraceEvent.Kind.TRANSMITTED, target, frame.frame(), frame.length());
      take(Transition.SEND_TO_RECEIVE);
      responseTimer.start(RESPONSE_TIMEOUT);
      application.requestTransmitted();
    }

    @Override
    public void transmissionFailed(Failure failure) {
      take(Transition.SEND_TO_IDLE);
      application.failed(failure);
    }
  }

  private void responseTimedOut() {
    abort();
    application.failed(NO_RESPONSE);
  }

  private void leaveConnection() {
    responseTimer.stop();
    closing = true;
    closeTimer.start(CLOSE_TIMEOUT);
    take(Transition.RECEIVE_TO_IDLE);
  }
}
