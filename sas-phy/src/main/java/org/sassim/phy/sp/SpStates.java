package org.sassim.phy.sp;

import org.sassim.phy.line.LineListener;

/** One group of SP's states. It gets the messages while SP is in one of them. */
interface SpStates extends LineListener {
  /** Runs a state's "upon entry" actions. */
  void enter(SpState state);

  /** Stops the group's timers, when SP goes to a state of another group or starts again. */
  void leave();

  default void hotPlugTimeout() {}
}
