package org.sassim.link.identify;

import org.jspecify.annotations.Nullable;
import org.sassim.link.dword.DwordTransmitter;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.trace.Layer;

/** SL_IR_TIR: transmits one IDENTIFY address frame, or HARD_RESET (7.9.4.3). */
final class SlIrTir extends StateMachine<SlIrTir.State, SlIrTir.Transition> {
  enum State implements MachineState {
    IDLE("SL_IR_TIR1:Idle"),
    TRANSMIT_IDENTIFY("SL_IR_TIR2:Transmit_Identify"),
    TRANSMIT_HARD_RESET("SL_IR_TIR3:Transmit_Hard_Reset"),
    COMPLETED("SL_IR_TIR4:Completed");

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
    IDENTIFY(State.IDLE, State.TRANSMIT_IDENTIFY, "7.9.4.3.2.2"),
    HARD_RESET(State.IDLE, State.TRANSMIT_HARD_RESET, "7.9.4.3.2.3"),
    IDENTIFY_TRANSMITTED(State.TRANSMIT_IDENTIFY, State.COMPLETED, "7.9.4.3.3.2"),
    HARD_RESET_TRANSMITTED(State.TRANSMIT_HARD_RESET, State.COMPLETED, "7.9.4.3.4.2"),
    PHY_NOT_READY(null, State.IDLE, "7.9.4.3.1");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  private final DwordTransmitter transmitter;
  private final SlIrIrc control;
  private final Timer hardResetEnd =
      timer("HARD_RESET to be transmitted", this::hardResetTransmitted);

  SlIrTir(Site site, DwordTransmitter transmitter, SlIrIrc control) {
    super(site, Layer.LINK, State.IDLE, Transition.class);
    this.transmitter = transmitter;
    this.control = control;
  }

  void transmitIdentify(IdentifyFrame identify) {
    take(Transition.IDENTIFY);
    transmitter.send(identify, this::identifyTransmitted);
  }

  void transmitHardReset() {
    take(Transition.HARD_RESET);
    hardResetEnd.startAt(transmitter.send(Primitive.HARD_RESET));
  }

  void phyNotReady() {
    hardResetEnd.stop();
    if (state() != State.IDLE) {
      take(Transition.PHY_NOT_READY);
    }
  }

  private void identifyTransmitted() {
    take(Transition.IDENTIFY_TRANSMITTED);
    control.identifyTransmitted();
  }

  private void hardResetTransmitted() {
    take(Transition.HARD_RESET_TRANSMITTED);
    control.hardResetTransmitted();
  }
}
