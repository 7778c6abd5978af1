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

/** SMP_TP: receives one request, transmits its response and closes the connection (7.18.5.4). */
public final class SmpTp extends StateMachine<SmpTp.State, SmpTp.Transition>
    implements ProtocolLink {
  enum State implements MachineState {
    RECEIVE_FRAME("SMP_TP1:Receive_Frame"),
    TRANSMIT_FRAME("SMP_TP2:Transmit_Frame");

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
    FRAME_RECEIVED(State.RECEIVE_FRAME, State.TRANSMIT_FRAME, "7.18.5.4.2.2"),
    TERMINATED(null, State.RECEIVE_FRAME, "7.18.5.4.1");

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

  public SmpTp(LogicalPhy phy, ConnectionControl connection, FrameConfirmations port) {
    super(phy.site(), Layer.LINK, State.RECEIVE_FRAME, Transition.class);
    this.phy = phy;
    this.connection = connection;
    this.port = port;
  }

  @Override
  public void enable() {
    // SMP_TP1 waits for the request.
  }

  @Override
  public void disable() {
    if (state() != State.RECEIVE_FRAME) {
      take(Transition.TERMINATED);
    }
  }

  @Override
  public void txFrame(byte[] frame, int length, boolean balanceRequired) {
    if (state() == State.TRANSMIT_FRAME) {
      phy.transmitter().send(phy.transmitter().prepare(frame, length), this::frameTransmitted);
    }
  }

  @Override
  public void frameDamaged() {
    if (state() == State.RECEIVE_FRAME) {
      discardAndBreak();
    }
  }

  @Override
  public void frameReceived(byte[] frame, int dwords, boolean intact) {
    if (state() != State.RECEIVE_FRAME) {
      return;
    }
    if (SmpFrameCheck.isGood(dwords, intact)) {
      phy.events().count(PhyEventSource.RECEIVED_SMP_FRAME);
      take(Transition.FRAME_RECEIVED);
      port.frameReceived(frame, (dwords - 1) * Integer.BYTES, /* balanced= */ true);
    } else {
      discardAndBreak();
    }
  }

  private void discardAndBreak() {
    phy.events().count(PhyEventSource.RECEIVED_SMP_FRAME_ERROR);
    connection.requestBreak();
  }

  private void frameTransmitted() {
    phy.events().count(PhyEventSource.TRANSMITTED_SMP_FRAME);
    port.frameTransmitted();
    connection.requestClose();
  }
}
