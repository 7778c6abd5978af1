package org.sassim.testkit.check;

import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** Judges what a phy transmits inside one connection. By default, nothing is wrong. */
interface ConnectionMonitor {
  /** For an expander phy that passes on whatever it is given, right or wrong. */
  ConnectionMonitor FORWARDING = new ConnectionMonitor() {};

  /** Whether the connection has a use for a primitive that is specific to one protocol. */
  default boolean allows(Primitive primitive) {
    return true;
  }

  default void transmitted(TraceEvent event, Primitive primitive) {}

  default void transmitted(TraceEvent event, WireFrame frame) {}

  default void received(TraceEvent event, Primitive primitive) {}

  default void received(TraceEvent event, WireFrame frame) {}
}
