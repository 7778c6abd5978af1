package org.sassim.transport.smp;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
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

/** MT_TP (9.4.5.3): hands the requests of one initiator up, and sends the responses back. */
public final class MtTp extends StateMachine<MtTp.State, MtTp.Transition> {
  /** The SMP Response time limit (table 195). */
  private static final long RESPONSE_TIME_LIMIT = 1_900 * Ticks.MICROSECOND;

  private static final int NO_TAG = 0xFFFF;

  /** The states of figure 219. */
  public enum State implements MachineState {
    IDLE("MT_TP1:Idle"),
    RESPOND("MT_TP2:Respond");

    private final String label;

    State(String label) {
      this.label = label;
    }

    @Override
    public String label() {
      return label;
    }
  }

  /** The transitions of figure 219. */
  public enum Transition implements MachineTransition<State> {
    IDLE_TO_RESPOND(State.IDLE, State.RESPOND, "9.4.5.3.2.2"),
    RESPOND_TO_IDLE(State.RESPOND, State.IDLE, "9.4.5.3.3.2");

    private final Edge<State> edge;

    Transition(State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  /** The management application layer of an SMP target port. */
  public interface Application {
    /** SMP Function Received. It is answered during the call, or within 1,900 us. */
    void requestReceived(Exchange exchange);
  }

  /** One request and the way to answer it. Only the first answer counts, and only while in time. */
  public final class Exchange {
    private final byte[] request;
    private boolean answered;
    private boolean ended;
    private boolean responseTransmitted;
    private final List<Runnable> afterwards = new ArrayList<>(0);

    private Exchange(byte[] request) {
      this.request = request;
    }

    public SasAddress initiator() {
      return frame.destination();
    }

    /** The frame without its CRC, which is the application's to keep. */
    public byte[] request() {
      return request;
    }

    /** Send SMP Response: a whole frame without CRC, which must not change afterwards. */
    public void respond(byte[] response) {
      SmpFrames.checkFrame(response);
      if (answer()) {
        frame.setFrame(response, response.length, true);
        port.transmitFrame(frame);
      }
    }

    /** Breaks the connection in place of a response. */
    public void discard() {
      if (answer()) {
        port.smpTransmitBreak(Role.TARGET, initiator());
      }
    }

    /** Runs an action once the response has been sent, or the connection has ended without. */
    public void whenEnded(Runnable action) {
      if (ended) {
        action.run();
      } else {
        afterwards.add(action);
      }
    }

    public boolean responseWasTransmitted() {
      return responseTransmitted;
    }

    private boolean answer() {
      if (answered) {
        return false;
      }
      answered = true;
      responseTimer.stop();
      return true;
    }
  }

  private final PortLayer port;
  private final Application application;
  private final FrameRequest frame;
  private final Timer responseTimer;
  private @Nullable Exchange exchange;

  MtTp(Site site, PortLayer port, SasAddress initiator, Application application) {
    super(site, Layer.TRANSPORT, State.IDLE, Transition.class);
    this.port = port;
    this.application = application;
    frame = new FrameRequest(Protocol.SMP, Role.TARGET, new Statuses());
    frame.address(Route.to(initiator), NO_TAG);
    responseTimer = timer("the response to " + initiator, () -> requireNonNull(exchange).discard());
  }

  void frameReceived(byte[] bytes, int length) {
    SmpFrames.trace(site, TraceEvent.Kind.RECEIVED, frame.destination(), bytes, length);
    if (state() != State.IDLE || !SmpFrames.hasType(SmpHeader.REQUEST, bytes, length)) {
      port.smpTransmitBreak(Role.TARGET, frame.destination());
      return;
    }
    Exchange received = new Exchange(Arrays.copyOf(bytes, length));
    exchange = received;
    take(Transition.IDLE_TO_RESPOND);
    responseTimer.start(RESPONSE_TIME_LIMIT);
    application.requestReceived(received);
  }

  void connectionClosed() {
    if (state() == State.RESPOND) {
      port.cancel(frame.sender());
      end();
    }
  }

  private final class Statuses implements FrameRequest.Sender {
    @Override
    public void transmissionStatus(TransmissionStatus status) {
      requireNonNull(exchange).responseTransmitted = true;
      SmpFrames.trace(
          site, TraceEvent.Kind.TRANSMITTED, frame.destination(), frame.frame(), frame.length());
      end();
    }

    @Override
    public void transmissionFailed(Failure failure) {
      end();
    }
  }

  private void end() {
    Exchange last = requireNonNull(exchange);
    exchange = null;
    last.answered = true;
    last.ended = true;
    responseTimer.stop();
    take(Transition.RESPOND_TO_IDLE);
    last.afterwards.forEach(Runnable::run);
  }
}
