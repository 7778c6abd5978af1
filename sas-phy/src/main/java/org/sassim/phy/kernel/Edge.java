package org.sassim.phy.kernel;

import org.jspecify.annotations.Nullable;

/**
 * Where a transition leads, and the clause that defines it.
 *
 * @param from null if the transition may be taken from any state
 */
public record Edge<S extends MachineState>(@Nullable S from, S to, String clause) {
  @Override
  public String toString() {
    return (from == null ? "any state" : from.label()) + " -> " + to.label() + " (" + clause + ")";
  }
}
