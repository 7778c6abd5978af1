package org.sassim.link.stp;

import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/**
 * What empties an STP flow control buffer: the SATA link layer of an end device, or the transmitter
 * of the next hop. It never hears of SATA_HOLD, SATA_HOLDA or SATA_CONT.
 */
public interface DwordSink {
  /** The {@link #drainPeriod} of a sink that takes nothing at present. */
  int STALLED = Integer.MAX_VALUE;

  /** A continued or repeated primitive sequence has begun. */
  void primitive(Primitive primitive);

  /** The same with its {@link Run#transmission}, for a sink that passes the sequence on. */
  default void primitive(Primitive primitive, long transmission) {
    primitive(primitive);
  }

  /** The first dword of a stretch has arrived, and the rest follows unless it is cut. */
  default void stretchBegan(Run stretch) {}

  /** The stretch is over, having carried its first {@code dwords}. */
  default void stretchEnded(Run stretch, int dwords) {}

  /** An invalid dword or an ERROR. */
  default void error() {}

  /** How many of the dwords of all stretches so far, arrived or not, it has yet to take. */
  default int backlog() {
    return 0;
  }

  /** The ticks that it needs for one dword. */
  default int drainPeriod() {
    return 0;
  }
}
