package org.sassim.phy.signal;

import java.util.Locale;
import java.util.Objects;

/**
 * Bursts and D.C. idle (6.6.2). A cell is six pairs of an idle time and a burst, and then the
 * negation time. An OOB signal is one cell; the phy capabilities of SNW-3 are 32, some of them
 * empty. D.C. idle follows the last.
 *
 * @param cells one bit for each cell, set if it holds bursts; the first is the most significant
 */
public record OobSignal(long start, long idle, long burst, long negation, int cells)
    implements Signal {
  /** The cells of a plain OOB signal. */
  public static final int ONE_CELL = 1 << 31;

  public static final int BURSTS = 6;

  /** The phy capabilities bits of SNW-3, with a COMWAKE for each one (table 97). */
  public static OobSignal capabilities(long start, int bits) {
    return Oob.COMWAKE.startingAt(start).withCells(bits);
  }

  public OobSignal withCells(int newCells) {
    return new OobSignal(start, idle, burst, negation, newCells);
  }

  /** The same signal as it is seen some time later, down the cable. */
  public OobSignal delayedBy(long delay) {
    return new OobSignal(start + delay, idle, burst, negation, cells);
  }

  /** The signal time of table 88. */
  public long cellTime() {
    return BURSTS * (idle + burst) + negation;
  }

  public boolean hasBursts(int cell) {
    return (cells << cell) < 0;
  }

  public long burstStart(int cell, int index) {
    return start + cell * cellTime() + index * (idle + burst) + idle;
  }

  public long burstEnd(int cell, int index) {
    return burstStart(cell, index) + burst;
  }

  /** The last moment of a burst up to a time, or {@code otherwise} if no burst has begun. */
  public long lastTransitionBy(long time, long otherwise) {
    for (int cell = Integer.SIZE - 1 - Integer.numberOfTrailingZeros(cells); cell >= 0; cell--) {
      for (int index = BURSTS - 1; index >= 0 && hasBursts(cell); index--) {
        if (burstStart(cell, index) < time) {
          return Math.min(time, burstEnd(cell, index));
        }
      }
    }
    return otherwise;
  }

  @Override
  public String toString() {
    return cells == ONE_CELL
        ? Objects.toString(Oob.recognize(idle, burst), "bursts")
        : String.format(Locale.ROOT, "phy capabilities %08Xh", cells);
  }
}
