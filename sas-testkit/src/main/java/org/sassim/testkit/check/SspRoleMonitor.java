package org.sassim.testkit.check;

import org.sassim.phy.kernel.WireEvent;
import org.sassim.phy.trace.WireFrame;

/** Judges the transport layer at one end of an I_T nexus, over all its connections (9.2). */
interface SspRoleMonitor {
  /** Hears what became of a frame on its link. */
  interface Receipt {
    Receipt NOBODY = new Receipt() {};

    /** An ACK came, and the phy has since shown that it took it. */
    default void acknowledged() {}

    /** A NAK came that the phy may have taken for this frame's. */
    default void refused() {}
  }

  /**
   * The port sent a valid frame of a type that its role has.
   *
   * @param connectedAt when the connection opened. A frame may have waited for credit since then,
   *     beyond the reach of the transport layer.
   */
  Receipt transmitted(Ledger ledger, WireEvent event, WireFrame frame, long connectedAt);

  /** A valid frame came. The port may have discarded it, so it permits things and demands none. */
  void received(WireFrame frame, long time);
}
