package org.sassim.phy.signal;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.kernel.Ticks;

/** The three OOB signals, with their times (table 88) and the receiver's limits (6.6.3). */
public enum Oob {
  COMWAKE(160, 280, 35, 175),
  COMINIT(480, 800, 175, 525),
  COMSAS(1_440, 2_400, 525, 1_575);

  private static final long BURST = 160 * Ticks.OOBI;

  /** A receiver need not notice a burst of this length or less (table 89), and ours does not. */
  private static final long UNNOTICED_BURST = 100 * Ticks.NANOSECOND;

  private final long idle;
  private final long negation;
  private final long shortestIdle;
  private final long idleLimit;

  Oob(int idleOobi, int negationOobi, int shortestIdleNanos, int idleLimitNanos) {
    this.idle = idleOobi * Ticks.OOBI;
    this.negation = negationOobi * Ticks.OOBI;
    this.shortestIdle = shortestIdleNanos * Ticks.NANOSECOND;
    this.idleLimit = idleLimitNanos * Ticks.NANOSECOND;
  }

  /** The signal that an idle time and a burst time belong to, by "may detect" in table 90. */
  public static @Nullable Oob recognize(long idle, long burst) {
    for (Oob oob : values()) {
      if (burst > UNNOTICED_BURST && idle >= oob.shortestIdle && idle < oob.idleLimit) {
        return oob;
      }
    }
    return null;
  }

  /** This signal, with its nominal times. */
  public OobSignal startingAt(long start) {
    return new OobSignal(start, idle, BURST, negation, OobSignal.ONE_CELL);
  }

  /** The shortest idle time that tells a receiver that this signal is over (table 91). */
  public long negationDetected() {
    return idleLimit + 1;
  }
}
