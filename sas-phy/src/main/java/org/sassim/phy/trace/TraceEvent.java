package org.sassim.phy.trace;

import java.time.Duration;
import java.util.OptionalInt;

/** One thing that happened in a domain. Immutable. Only the library implements this interface. */
public interface TraceEvent {
  /** What sort of thing happened. */
  enum Kind {
    /** A signal, primitive sequence or frame was sent. */
    TRANSMITTED,
    /** A signal, primitive sequence or frame arrived. */
    RECEIVED,
    /** A state machine changed its state. */
    TRANSITION,
    /** Anything else, such as a timeout or the end of a discover process. */
    NOTE
  }

  /** The simulated time, to the nanosecond. */
  Duration time();

  /** The name of the device or cable. */
  String device();

  /** The phy's identifier, unless the event concerns a port or the whole device. */
  OptionalInt phy();

  /** The layer that reported the event. */
  Layer layer();

  /** What sort of thing happened. */
  Kind kind();

  /** What happened, in the words of the standard. */
  String text();
}
