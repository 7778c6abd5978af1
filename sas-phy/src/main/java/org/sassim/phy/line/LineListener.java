package org.sassim.phy.line;

import org.sassim.phy.Primitive;
import org.sassim.phy.signal.Oob;

/** The messages of the SP transmitter, the SP receiver and SP_DWS (6.8.2, 6.9.1). */
public interface LineListener {
  /** COMINIT Transmitted, COMSAS Transmitted or COMWAKE Transmitted. */
  default void oobTransmitted() {}

  /** COMINIT Detected, COMSAS Detected or COMWAKE Detected. */
  default void oobDetected(Oob oob) {}

  /** The negation time of a detected signal has passed. */
  default void oobCompleted(Oob oob) {}

  /** SP_DWS has achieved dword synchronization. */
  default void syncAcquired() {}

  /**
   * A primitive that is no part of a run has arrived in sync. Of an endless pattern only the first
   * few are sure to be reported.
   */
  default void primitiveReceived(Primitive primitive) {}

  /** Three of six consecutive dwords were TRAIN_DONE (7.2.4.7). */
  default void trainDoneReceived() {}

  /** Dword Received (Invalid). */
  default void invalidDword(boolean disparityError) {}

  /** Bits that decode to nothing arrived while the receiver looked for a dword boundary. */
  default void noiseReceived() {}

  /** DWS Lost, after too many invalid dwords or after a MUX in the wrong logical link. */
  default void dwsLost(boolean incorrectMux) {}

  /** The elasticity buffer had no room for a dword (7.3). */
  default void bufferOverflowed() {}

  /** DWS Reset. */
  default void dwsReset() {}

  /**
   * Something changed in the cable or at its far end. No phy could know this: it only decides
   * whether retries are worth simulating, and whether settling waits for them.
   */
  default void surroundingsChanged() {}
}
