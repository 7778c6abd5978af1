package org.sassim.testkit.check;

import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** Judges what a phy transmits inside one connection. By default, nothing is wrong. */
interface ConnectionMonitor {
  /** For an expander phy that passes on whatever it is given, right or wrong. */
  ConnectionMonitor FORWARDING = new ConnectionMonitor() {};

  /** For a phy of which the wire does not tell whether it is connected, or to whom. */
  ConnectionMonitor UNSURE = new ConnectionMonitor() {};

  /** Whether the connection has a use for a primitive that is specific to one protocol. */
  default boolean allows(Primitive primitive) {
    return true;
  }

  /** What a frame is in this connection. */
  default WireFrame.Kind kindOf(WireFrame frame) {
    return frame.kind();
  }

  default void transmitted(WireEvent event, Primitive primitive) {}

  /** The phy sent a whole frame, which is valid if its length and its CRC are good. */
  default void transmitted(WireEvent event, WireFrame frame, boolean valid) {}

  default void received(WireEvent event, Primitive primitive) {}

  default void received(WireEvent event, WireFrame frame) {}

  /** A frame that the trace gave up at a stray primitive has ended. The phy may have taken it. */
  default void unseenFrameReceived() {}
}
