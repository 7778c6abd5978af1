package org.sassim.expander.device;

import org.sassim.phy.kernel.Ticks;

/**
 * Broadcasts of one type that keep coming. A BROADCAST has no identity, so only its endless return
 * shows that it circles in a loop: quickly, or haltingly if it waits behind connections on the way.
 */
final class Burst {
  /** Outlasts one SMP connection. */
  static final long PAUSE = 2 * Ticks.MILLISECOND;

  /** Outlasts several connections at each hop of a loop. */
  private static final long LONG_PAUSE = 50 * Ticks.MILLISECOND;

  /** So many Broadcasts without a pause, or pauses without a long one, are taken for a loop. */
  private static final int LONGEST = 128;

  private int sincePause;
  private int pausesSinceLongPause;
  private long lastCameAt;
  private long lastPassedAt;

  void extend(long now) {
    long gap = now - lastCameAt;
    lastCameAt = now;
    sincePause = gap < PAUSE ? Math.min(sincePause, LONGEST) + 1 : 1;
    if (gap >= PAUSE) {
      pausesSinceLongPause = gap < LONG_PAUSE ? Math.min(pausesSinceLongPause, LONGEST) + 1 : 0;
    }
  }

  /**
   * Notes a Broadcast, and returns whether to keep it from other expanders. A loop then falls
   * silent. A burst that goes on regardless has a real source, and passes at a slower pace.
   */
  boolean circles(long now) {
    extend(now);
    long sincePassed = now - lastPassedAt;
    if ((sincePause > LONGEST && sincePassed < 4 * PAUSE)
        || (pausesSinceLongPause > LONGEST && sincePassed < LONG_PAUSE)) {
      return true;
    }
    lastPassedAt = now;
    return false;
  }

  /** Whether another expander, whose counts differ a little, may be keeping Broadcasts back. */
  boolean isLong(long now) {
    long gap = now - lastCameAt;
    return (sincePause > LONGEST / 2 && gap < 2 * PAUSE)
        || (pausesSinceLongPause > LONGEST / 2 && gap < 2 * LONG_PAUSE);
  }
}
