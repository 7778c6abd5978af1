package org.sassim.link.smp;

import org.jspecify.annotations.Nullable;
import org.sassim.link.connection.ConnectionControl;
import org.sassim.link.connection.FrameConfirmations;
import org.sassim.link.connection.ProtocolLink;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;
import org.sassim.phy.kernel.MachineTransition;
import org.sassim.phy.kernel.StateMachine;
import org.sassim.phy.trace.Layer;

/** SMP_IP: transmits one request, receives its response and closes the connection (7.18.5.3). */
public final class SmpIp extends StateMachine<SmpIp.State, SmpIp.Transition>
    implements ProtocolLink {
  enum State implements MachineState {
    IDLE("SMP_IP1:Idle"),
    TRANSMIT_FRAME("SMP_IP2:Transmit_Frame"),
    RECEIVE_FRAME("SMP_IP3:Receive_Frame");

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
    TX_FRAME(State.IDLE, State.TRANSMIT_FRAME, "7.18.5.3.2.2"),
    FRAME_TRANSMITTED(State.TRANSMIT_FRAME, State.RECEIVE_FRAME, "7.18.5.3.3.2"),
    TERMINATED(null, State.IDLE, "7.18.5.3.1");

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
  private final ConnectionControl connection;
  private final FrameConfirmations port;

  public SmpIp(LogicalPhy phy, ConnectionControl connection, FrameConfirmations port) {
    super(phy.site(), Layer.LINK, State.IDLE, Transition.class);
    this.phy = phy;
    this.connection = connection;
    this.port = port;
  }

  @Override
  public void enable() {
    // SMP_IP1 waits for its frame.
  }

  @Override
  public void disable() {
    if (state() != State.IDLE) {
      take(Transition.TERMINATED);
    }
  }

  @Override
  public void txFrame(byte[] frame, int length, boolean balanceRequired) {
    if (state() == State.IDLE) {
      take(Transition.TX_FRAME);
      phy.transmitter().send(phy.transmitter().prepare(frame, length), this::frameTransmitted);
    }
  }

  @Override
  public void frameDamaged() {
    if (state() == State.RECEIVE_FRAME) {
      connection.requestBreak();
    }
  }

  @Override
  public void frameReceived(byte[] frame, int dwords, boolean intact) {
    if (state() != State.RECEIVE_FRAME) {
      return;
    }
    if (SmpFrameCheck.isGood(dwords, intact)) {
      phy.events().count(PhyEventSource.RECEIVED_SMP_FRAME);
      port.frameReceived(frame, (dwords - 1) * Integer.BYTES, /* balanced= */ true);
      connection.requestClose();
    } else {
      connection.requestBreak();
    }
  }

  private void frameTransmitted() {
    phy.events().count(PhyEventSource.TRANSMITTED_SMP_FRAME);
    take(Transition.FRAME_TRANSMITTED);
    port.frameTransmitted();
  }
}
