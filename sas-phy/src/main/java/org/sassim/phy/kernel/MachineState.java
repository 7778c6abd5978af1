package org.sassim.phy.kernel;

/** A state of a state machine; an enum constant. */
public interface MachineState {
  /** The name in the standard, such as {@code SL_CC1:ArbSel}. */
  String label();
}
