package org.sassim.link.identify;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.AddressFrames;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.trace.Layer;

/** SL_IR_RIF: receives the first valid IDENTIFY address frame (7.9.4.4). */
final class SlIrRif extends StateMachine<SlIrRif.State, SlIrRif.Transition> {
  enum State implements MachineState {
    IDLE("SL_IR_RIF1:Idle"),
    RECEIVE_IDENTIFY_FRAME("SL_IR_RIF2:Receive_Identify_Frame"),
    COMPLETED("SL_IR_RIF3:Completed");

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
    SOAF_RECEIVED(State.IDLE, State.RECEIVE_IDENTIFY_FRAME, "7.9.4.4.2.2"),
    IDENTIFY_RECEIVED(State.RECEIVE_IDENTIFY_FRAME, State.COMPLETED, "7.9.4.4.3.2"),
    PHY_NOT_READY(null, State.IDLE, "7.9.4.4.1");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final SlIrIrc control;
  private final Runnable addressFrameFailed;
  private boolean started;

  SlIrRif(Site site, SlIrIrc control, Runnable addressFrameFailed) {
    super(site, Layer.LINK, State.IDLE, Transition.class);
    this.control = control;
    this.addressFrameFailed = addressFrameFailed;
  }

  void startReceiver() {
    started = true;
  }

  void soafReceived() {
    if (started && state() == State.IDLE) {
      take(Transition.SOAF_RECEIVED);
    }
  }

  void addressFrameReceived(byte[] frame) {
    if (state() != State.RECEIVE_IDENTIFY_FRAME) {
      return;
    }
    if (AddressFrames.isIdentify(frame)) {
      take(Transition.IDENTIFY_RECEIVED);
      control.identifyReceived(Arrays.copyOf(frame, AddressFrames.BYTES));
    } else {
      addressFrameFailed.run();
    }
  }

  void phyNotReady() {
    started = false;
    if (state() != State.IDLE) {
      take(Transition.PHY_NOT_READY);
    }
  }
}
