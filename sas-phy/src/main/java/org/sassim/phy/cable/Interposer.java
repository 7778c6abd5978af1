package org.sassim.phy.cable;

import org.sassim.phy.wire.Run;

/** Test equipment in the middle of a lane. */
public interface Interposer {
  /** Takes a run as it leaves the transmitter. It is valid only during the call. */
  void carry(int logicalLink, Run run);

  /** The lane carries another signal, so the runs so far will never arrive. */
  void signalChanged();
}
