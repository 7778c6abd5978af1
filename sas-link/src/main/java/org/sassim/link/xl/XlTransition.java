package org.sassim.link.xl;

import static org.sassim.link.xl.XlState.BREAK;
import static org.sassim.link.xl.XlState.BREAK_WAIT;
import static org.sassim.link.xl.XlState.CLOSE_WAIT;
import static org.sassim.link.xl.XlState.CONNECTED;
import static org.sassim.link.xl.XlState.FORWARD_OPEN;
import static org.sassim.link.xl.XlState.IDLE;
import static org.sassim.link.xl.XlState.OPEN_CONFIRM_WAIT;
import static org.sassim.link.xl.XlState.OPEN_REJECT;
import static org.sassim.link.xl.XlState.OPEN_RESPONSE_WAIT;
import static org.sassim.link.xl.XlState.REQUEST_OPEN;
import static org.sassim.link.xl.XlState.REQUEST_PATH;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineTransition;

/** The transitions of XL, in the order of 7.15. */
public enum XlTransition implements MachineTransition<XlState> {
  DISABLED(null, IDLE, "7.15.1"),
  XL0_OPEN_RECEIVED(IDLE, REQUEST_PATH, "7.15.3.2"),
  XL0_FORWARD_OPEN(IDLE, FORWARD_OPEN, "7.15.3.3"),
  XL1_ARB_LOST(REQUEST_PATH, IDLE, "7.15.4.2"),
  XL1_ARB_WON(REQUEST_PATH, REQUEST_OPEN, "7.15.4.3"),
  XL1_ARB_REJECT(REQUEST_PATH, OPEN_REJECT, "7.15.4.4"),
  XL1_FORWARD_OPEN(REQUEST_PATH, FORWARD_OPEN, "7.15.4.5"),
  XL1_BREAK_RECEIVED(REQUEST_PATH, BREAK, "7.15.4.6"),
  XL2_OPEN_FORWARDED(REQUEST_OPEN, OPEN_CONFIRM_WAIT, "7.15.5.2"),
  XL3_OPEN_REJECT(OPEN_CONFIRM_WAIT, IDLE, "7.15.6.2"),
  XL3_BACKOFF_RETRY(OPEN_CONFIRM_WAIT, REQUEST_PATH, "7.15.6.3"),
  XL3_BACKOFF_REVERSE_PATH(OPEN_CONFIRM_WAIT, FORWARD_OPEN, "7.15.6.4"),
  XL3_OPEN_ACCEPT(OPEN_CONFIRM_WAIT, CONNECTED, "7.15.6.5"),
  XL3_BREAK_RECEIVED(OPEN_CONFIRM_WAIT, BREAK, "7.15.6.6"),
  XL3_FORWARD_BREAK(OPEN_CONFIRM_WAIT, BREAK_WAIT, "7.15.6.7"),
  XL4_REJECT_TRANSMITTED(OPEN_REJECT, IDLE, "7.15.7.2"),
  XL4_FORWARD_OPEN(OPEN_REJECT, FORWARD_OPEN, "7.15.7.3"),
  XL5_OPEN_TRANSMITTED(FORWARD_OPEN, OPEN_RESPONSE_WAIT, "7.15.8.2"),
  XL6_REJECT_RECEIVED(OPEN_RESPONSE_WAIT, IDLE, "7.15.9.2"),
  XL6_BACKOFF_RETRY(OPEN_RESPONSE_WAIT, REQUEST_PATH, "7.15.9.3"),
  XL6_BACKOFF_REVERSE_PATH(OPEN_RESPONSE_WAIT, REQUEST_OPEN, "7.15.9.4"),
  XL6_ACCEPT_RECEIVED(OPEN_RESPONSE_WAIT, CONNECTED, "7.15.9.5"),
  XL6_BREAK_RECEIVED(OPEN_RESPONSE_WAIT, BREAK, "7.15.9.6"),
  XL6_FORWARD_BREAK(OPEN_RESPONSE_WAIT, BREAK_WAIT, "7.15.9.7"),
  XL7_FORWARD_CLOSE(CONNECTED, CLOSE_WAIT, "7.15.10.2"),
  XL7_BREAK_RECEIVED(CONNECTED, BREAK, "7.15.10.3"),
  XL7_FORWARD_BREAK(CONNECTED, BREAK_WAIT, "7.15.10.4"),
  XL8_CLOSED(CLOSE_WAIT, IDLE, "7.15.11.2"),
  XL8_BREAK_RECEIVED(CLOSE_WAIT, BREAK, "7.15.11.3"),
  XL8_FORWARD_BREAK(CLOSE_WAIT, BREAK_WAIT, "7.15.11.4"),
  XL9_BREAK_ANSWERED(BREAK, IDLE, "7.15.12.2"),
  XL10_BREAK_ENDED(BREAK_WAIT, IDLE, "7.15.13.2");

  private final Edge<XlState> edge;

  XlTransition(@Nullable XlState from, XlState to, String clause) {
    edge = new Edge<>(from, to, clause);
  }

  @Override
  public Edge<XlState> edge() {
    return edge;
  }
}
