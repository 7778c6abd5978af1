package org.sassim.link.ssp;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sassim.link.connection.FrameConfirmations;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.wire.FrameBuffer;

/** SSP_TF: transmits each frame when credit and interlocks allow, and then DONE (7.16.8.6). */
final class SspTf extends StateMachine<SspTf.State, SspTf.Transition> {
  enum State implements MachineState {
    CONNECTED_IDLE("SSP_TF1:Connected_Idle"),
    TX_WAIT("SSP_TF2:Tx_Wait"),
    TRANSMIT_FRAME("SSP_TF3:Transmit_Frame"),
    TRANSMIT_DONE("SSP_TF4:Transmit_DONE");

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
    REQUESTED(State.CONNECTED_IDLE, State.TX_WAIT, "7.16.8.6.2.2"),
    ACK_NAK_TIMEOUT(State.CONNECTED_IDLE, State.TRANSMIT_DONE, "7.16.8.6.2.3"),
    CLEAR_TO_SEND(State.TX_WAIT, State.TRANSMIT_FRAME, "7.16.8.6.3.2"),
    FINISHED(State.TX_WAIT, State.TRANSMIT_DONE, "7.16.8.6.3.3"),
    FRAME_TRANSMITTED(State.TRANSMIT_FRAME, State.CONNECTED_IDLE, "7.16.8.6.4.2"),
    TERMINATED(null, State.CONNECTED_IDLE, "7.16.8.1");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final LogicalPhy phy;
  private final FrameConfirmations port;
  private final SspTim interlocks;
  private final SspTcm credit;
  private final SspD doneControl;
  private final Timer creditTimeout = timer("the Credit Timeout", this::creditTimedOut);
  private final Timer doneEnd = timer("DONE to be transmitted", this::doneTransmitted);
  private final Runnable frameTransmitted = this::frameTransmitted;

  /** The frame that SSP_TF2 waits to send; none if it waits to close the connection. */
  private @Nullable FrameBuffer frame;

  private boolean balanceRequired;
  private boolean creditTimedOut;
  private Primitive done = Primitive.DONE_NORMAL;

  SspTf(
      LogicalPhy phy, FrameConfirmations port, SspTim interlocks, SspTcm credit, SspD doneControl) {
    super(phy.site(), Layer.LINK, State.CONNECTED_IDLE, Transition.class);
    this.phy = phy;
    this.port = port;
    this.interlocks = interlocks;
    this.credit = credit;
    this.doneControl = doneControl;
  }

  void reset() {
    creditTimeout.stop();
    doneEnd.stop();
    if (frame != null) {
      frame.release();
      frame = null;
    }
    if (state() != State.CONNECTED_IDLE) {
      take(Transition.TERMINATED);
    }
  }

  void txFrame(byte[] bytes, int length, boolean balanceRequired) {
    if (state() == State.CONNECTED_IDLE) {
      this.frame = phy.transmitter().prepare(bytes, length);
      this.balanceRequired = balanceRequired;
      take(Transition.REQUESTED);
    }
  }

  void closeConnection() {
    if (state() == State.CONNECTED_IDLE) {
      take(Transition.REQUESTED);
    }
  }

  /** Tx Balance Status, Tx Credit Status or ACK/NAK Timeout. */
  void statusChanged() {
    if (state() == State.TX_WAIT) {
      leaveTxWaitIfAllowed();
    } else if (state() == State.CONNECTED_IDLE && interlocks.hasTimedOut()) {
      finish(Transition.ACK_NAK_TIMEOUT, Primitive.DONE_ACK_NAK_TIMEOUT);
    }
  }

  @Override
  protected void enter(State entered) {
    switch (entered) {
      case CONNECTED_IDLE -> {}
      case TX_WAIT -> enterTxWait();
      case TRANSMIT_FRAME -> enterTransmitFrame();
      case TRANSMIT_DONE -> doneEnd.startAt(phy.transmitter().send(done));
    }
  }

  private void enterTxWait() {
    creditTimedOut = false;
    if (frame != null && !credit.isAvailable()) {
      creditTimeout.start(SspLink.TIMEOUT);
    }
    leaveTxWaitIfAllowed();
  }

  private void leaveTxWaitIfAllowed() {
    if (interlocks.hasTimedOut()) {
      finish(Transition.FINISHED, Primitive.DONE_ACK_NAK_TIMEOUT);
    } else if (frame == null) {
      if (interlocks.isBalanced()) {
        finish(Transition.FINISHED, Primitive.DONE_NORMAL);
      }
    } else if (creditTimedOut || credit.isBlocked()) {
      if (interlocks.isBalanced()) {
        finish(Transition.FINISHED, Primitive.DONE_CREDIT_TIMEOUT);
      }
    } else if (credit.isAvailable()) {
      creditTimeout.stop();
      if (!balanceRequired || interlocks.isBalanced()) {
        credit.creditUsed();
        take(Transition.CLEAR_TO_SEND);
      }
    }
  }

  private void enterTransmitFrame() {
    phy.transmitter().send(requireNonNull(frame), frameTransmitted);
    frame = null;
  }

  private void frameTransmitted() {
    phy.events().count(PhyEventSource.TRANSMITTED_SSP_FRAME);
    interlocks.frameTransmitted();
    take(Transition.FRAME_TRANSMITTED);
    port.frameTransmitted();
    statusChanged();
  }

  private void creditTimedOut() {
    creditTimedOut = true;
    leaveTxWaitIfAllowed();
  }

  private void finish(Transition transition, Primitive version) {
    creditTimeout.stop();
    done = version;
    take(transition);
  }

  private void doneTransmitted() {
    if (done == Primitive.DONE_CREDIT_TIMEOUT) {
      port.creditTimeout();
    }
    port.doneTransmitted();
    doneControl.doneTransmitted(done);
  }
}
