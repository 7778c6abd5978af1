package org.sassim.link.xl;

import org.sassim.phy.kernel.MachineState;

/** The states of XL (7.15.1). */
public enum XlState implements MachineState {
  IDLE("XL0:Idle"),
  REQUEST_PATH("XL1:Request_Path"),
  REQUEST_OPEN("XL2:Request_Open"),
  OPEN_CONFIRM_WAIT("XL3:Open_Confirm_Wait"),
  OPEN_REJECT("XL4:Open_Reject"),
  FORWARD_OPEN("XL5:Forward_Open"),
  OPEN_RESPONSE_WAIT("XL6:Open_Response_Wait"),
  CONNECTED("XL7:Connected"),
  CLOSE_WAIT("XL8:Close_Wait"),
  BREAK("XL9:Break"),
  BREAK_WAIT("XL10:Break_Wait");

  private final String label;

  XlState(String label) {
    this.label = label;
  }

  @Override
  public String label() {
    return label;
  }
}
