package org.sassim.link.xl;

import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.kernel.Ticks;

/**
 * The arguments of a Request Path request, with its Arbitration Wait Time timer (7.12.3).
 *
 * @param open the frame as it was received
 * @param receivedAt when the timer was started
 * @param ignoreAwt whether the Retry Priority Status is IGNORE AWT
 * @param transmission the frame's number, for observers
 */
public record PathRequest(OpenFrame open, long receivedAt, boolean ignoreAwt, long transmission) {
  /** The same request, to be made again after a backoff. */
  PathRequest again(boolean ignoringAwt) {
    return new PathRequest(open, receivedAt, ignoringAwt, transmission);
  }

  /**
   * The frame with the timer's value at a time. All the timers of an expander tick together, so two
   * requests keep their order however long they wait.
   */
  public OpenFrame openAt(long now) {
    long microseconds = now / Ticks.MICROSECOND - receivedAt / Ticks.MICROSECOND;
    return microseconds == 0 ? open : open.afterWaiting(microseconds * Ticks.MICROSECOND);
  }
}
