package org.sassim.domain.sata;

import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;

/** The time without a use of the medium after which a disk stops its spindle (ATA8-ACS). */
final class StandbyTimer {
  /** The one COUNT of STANDBY and IDLE that names no period. */
  static final int RESERVED = 254;

  private static final long MINUTE = 60 * Ticks.SECOND;

  private final Timer timer;
  private final long period;

  /** Takes a COUNT other than zero, which means no timer. */
  StandbyTimer(Site site, int count, Runnable expired) {
    timer = site.timer("its standby timer", expired);
    period =
        switch (count) {
          case 252 -> 21 * MINUTE;
          case 253 -> 8 * 60 * MINUTE; // The vendor's choice, from 8 to 12 hours.
          case 255 -> 21 * MINUTE + 15 * Ticks.SECOND;
          default -> count <= 240 ? count * 5L * Ticks.SECOND : (count - 240) * 30L * MINUTE;
        };
  }

  /** A settled domain does not wait for it. */
  void restart() {
    timer.startHousekeeping(period);
  }

  boolean isRunning() {
    return timer.isRunning();
  }

  void discard() {
    timer.discard();
  }
}
