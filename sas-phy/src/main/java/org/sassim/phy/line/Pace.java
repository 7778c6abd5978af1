package org.sassim.phy.line;

import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;

/**
 * Starts the timers of one phy. Settling waits for them, except while the phy only repeats a reset
 * sequence that has failed before.
 */
public final class Pace {
  private final Site site;
  private boolean routine;

  Pace(Site site) {
    this.site = site;
  }

  /** Makes the timers that are started from now on housekeeping, or not. */
  public void setRoutine(boolean routine) {
    this.routine = routine;
  }

  public void start(Timer timer, long delay) {
    if (routine) {
      timer.startHousekeeping(delay);
    } else {
      timer.start(delay);
    }
  }

  /** Starts a timer for a time, or for now if that time has passed. */
  public void startAt(Timer timer, long time) {
    start(timer, Math.max(0, time - site.now()));
  }
}
