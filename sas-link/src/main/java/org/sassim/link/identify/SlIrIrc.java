package org.sassim.link.identify;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** SL_IR_IRC: decides how the identification or hard reset sequence ends (7.9.4.5). */
final class SlIrIrc extends StateMachine<SlIrIrc.State, SlIrIrc.Transition> {
  enum State implements MachineState {
    IDLE("SL_IR_IRC1:Idle"),
    WAIT("SL_IR_IRC2:Wait"),
    COMPLETED("SL_IR_IRC3:Completed");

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
    START(State.IDLE, State.WAIT, "7.9.4.5.2.2"),
    COMPLETE(State.WAIT, State.COMPLETED, "7.9.4.5.3.2"),
    PHY_NOT_READY(null, State.IDLE, "7.9.4.5.1");

    private final Edge<State> edge;

    Transition(@Nullable State from, State to, String clause) {
      edge = new Edge<>(from, to, clause);
    }

    @Override
    public Edge<State> edge() {
      return edge;
    }
  }

  /** The confirmations to the management application layer. */
  interface Outcomes {
    void identificationSequenceComplete(byte[] identify);

    void hardResetReceived();

    void identifyTimeout();
  }

  private static final long RECEIVE_IDENTIFY_TIMEOUT = Ticks.MILLISECOND;

  /** After this many failures in a row, more of the same are housekeeping. */
  private static final int AWAITED_ATTEMPTS = 3;

  private final PhyLayer phy;
  private final Outcomes outcomes;
  private final Timer timeout = timer("the Receive Identify Timeout", this::timedOut);
  private boolean identifyTransmitted;
  private int attempts;
  private byte @Nullable [] received;

  SlIrIrc(Site site, PhyLayer phy, Outcomes outcomes) {
    super(site, Layer.LINK, State.IDLE, Transition.class);
    this.phy = phy;
    this.outcomes = outcomes;
  }

  void startReceiver() {
    if (state() == State.IDLE) {
      take(Transition.START);
    }
  }

  void identifyTransmitted() {
    if (state() == State.WAIT) {
      identifyTransmitted = true;
      if (attempts < AWAITED_ATTEMPTS) {
        attempts++;
        timeout.start(RECEIVE_IDENTIFY_TIMEOUT);
      } else {
        timeout.startHousekeeping(RECEIVE_IDENTIFY_TIMEOUT);
      }
      completeIfIdentified();
    }
  }

  void hardResetTransmitted() {
    if (state() == State.WAIT) {
      // The other phy now starts a reset sequence. Should it not, this one does (7.9.1).
      timeout.start(RECEIVE_IDENTIFY_TIMEOUT);
    }
  }

  void identifyReceived(byte[] identify) {
    if (state() == State.WAIT) {
      received = identify;
      phy.stopSntt();
      completeIfIdentified();
    }
  }

  void hardResetReceived() {
    if (state() == State.WAIT && received == null) {
      phy.stopSntt();
      take(Transition.COMPLETE);
      outcomes.hardResetReceived();
    }
  }

  /** The next attempt may succeed, so settling waits for it. */
  void expectSuccess() {
    attempts = 0;
    if (timeout.isRunning()) {
      timeout.startAt(timeout.deadline());
    }
  }

  void phyNotReady() {
    if (state() != State.IDLE) {
      take(Transition.PHY_NOT_READY);
    }
  }

  @Override
  protected void enter(State entered) {
    timeout.stop();
    identifyTransmitted = false;
    received = null;
  }

  private void completeIfIdentified() {
    byte[] attached = received;
    if (identifyTransmitted && attached != null) {
      attempts = 0;
      take(Transition.COMPLETE);
      outcomes.identificationSequenceComplete(attached);
    }
  }

  private void timedOut() {
    take(Transition.COMPLETE);
    site.trace(Layer.LINK, TraceEvent.Kind.NOTE, "Receive Identify Timeout");
    outcomes.identifyTimeout();
  }
}
