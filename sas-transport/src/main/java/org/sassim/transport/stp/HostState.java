package org.sassim.transport.stp;

import org.sassim.phy.kernel.MachineState;

/** The states of {@link HostTransport}. SAS leaves them to SATA, which draws them more finely. */
enum HostState implements MachineState {
  /** The link is down, or the FIS that follows a link reset has not come. */
  AWAIT_FIRST_FIS("HT0:Await_First_FIS"),
  IDLE("HT1:Idle"),
  SEND_COMMAND("HT2:Send_Command"),
  /** The device is busy with the last command, and has yet to send its registers. */
  AWAIT_DEVICE("HT3:Await_Device"),
  /** A DMA Setup FIS has selected a queued command, and no other may be issued meanwhile. */
  QUEUED_DATA("HT4:Queued_Data"),
  SET_SRST("HT5:Set_SRST"),
  CLEAR_SRST("HT6:Clear_SRST"),
  AWAIT_SIGNATURE("HT7:Await_Signature");

  private final String label;

  HostState(String label) {
    this.label = label;
  }

  @Override
  public String label() {
    return label;
  }
}
