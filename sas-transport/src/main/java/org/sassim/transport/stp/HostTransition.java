package org.sassim.transport.stp;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineTransition;

/** The transitions of {@link HostTransport}. SAS gives none of them a subclause. */
enum HostTransition implements MachineTransition<HostState> {
  LINK_CHANGED(null, HostState.AWAIT_FIRST_FIS),
  FIRST_FIS_RECEIVED(HostState.AWAIT_FIRST_FIS, HostState.IDLE),
  COMMAND_BEGUN(HostState.IDLE, HostState.SEND_COMMAND),
  COMMAND_REFUSED(HostState.SEND_COMMAND, HostState.IDLE),
  COMMAND_SENT(HostState.SEND_COMMAND, HostState.AWAIT_DEVICE),
  REGISTERS_RECEIVED(HostState.AWAIT_DEVICE, HostState.IDLE),
  DMA_SETUP_RECEIVED(HostState.IDLE, HostState.QUEUED_DATA),
  QUEUED_DATA_MOVED(HostState.QUEUED_DATA, HostState.IDLE),
  SOFT_RESET_REQUESTED(null, HostState.SET_SRST),
  SRST_SET(HostState.SET_SRST, HostState.CLEAR_SRST),
  SRST_CLEARED(HostState.CLEAR_SRST, HostState.AWAIT_SIGNATURE),
  SIGNATURE_RECEIVED(HostState.AWAIT_SIGNATURE, HostState.IDLE),
  ABANDONED(null, HostState.IDLE);

  private final Edge<HostState> edge;

  HostTransition(@Nullable HostState from, HostState to) {
    edge = new Edge<>(from, to, "9.3.3");
  }

  @Override
  public Edge<HostState> edge() {
    return edge;
  }
}
