package org.sassim.phy.signal;

import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Ticks;

/** An endless stream of dwords. Dwords begin at the multiples of their period. */
public record DwordSignal(long start, LinkRate rate, DwordPattern pattern) implements Signal {
  /** A stream whose first dword is the one that is under way at a time. */
  public static DwordSignal at(long time, LinkRate rate, DwordPattern pattern) {
    return new DwordSignal(time - time % Ticks.perDword(rate), rate, pattern);
  }

  /** The number of the dword that is under way at a time. */
  public long indexAt(long time) {
    return (time - start) / Ticks.perDword(rate);
  }

  /** When a dword begins. */
  public long timeOf(long index) {
    return start + index * Ticks.perDword(rate);
  }

  @Override
  public String toString() {
    return pattern + " at " + rate;
  }
}
