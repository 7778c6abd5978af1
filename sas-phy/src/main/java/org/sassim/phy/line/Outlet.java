package org.sassim.phy.line;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.signal.Signal;
import org.sassim.phy.wire.Run;
import org.sassim.phy.wire.RunQueue;

/** Where a transmitter's output goes: one lane of a cable. */
public interface Outlet {
  /** The transmitter has begun another signal. */
  void carry(Signal signal);

  /** The link layer has put a run among the dwords of the current signal. */
  void carry(int logicalLink, Run run);

  /** Where good runs go, while nothing on the way looks at them. */
  @Nullable RunQueue directQueue(int logicalLink);

  /** Whether any receiver would notice a COMINIT. */
  boolean isHeard();

  /** The receiver at the far end has begun or ceased to listen. */
  void audienceChanged();
}
