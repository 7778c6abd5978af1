package org.sassim.testkit.trace;

import org.sassim.phy.trace.TraceEvent;

/**
 * A SCSI or ATA command, a task management function or an SMP function.
 *
 * @param first the first sight of the frame that carries it
 * @param name such as {@code READ (10)}
 */
record Command(int number, TraceEvent first, String name) {
  /** Whether the event is an intact frame that came back to the device that sent the command. */
  boolean isAnsweredBy(TraceEvent event) {
    return first.kind() == TraceEvent.Kind.TRANSMITTED
        && event.kind() == TraceEvent.Kind.RECEIVED
        && event.device().equals(first.device())
        && event.frame().orElseThrow().isIntact();
  }
}
