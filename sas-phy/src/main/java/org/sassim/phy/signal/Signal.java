package org.sassim.phy.signal;

/** What a transmitter puts on its lane from some time on, until it puts something else there. */
public sealed interface Signal permits DcIdle, OobSignal, DwordSignal {
  /** When the transmitter began. */
  long start();
}
