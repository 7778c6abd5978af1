package org.sassim.phy.kernel;

/** A transition of a state machine; an enum constant. */
public interface MachineTransition<S extends MachineState> {
  Edge<S> edge();
}
