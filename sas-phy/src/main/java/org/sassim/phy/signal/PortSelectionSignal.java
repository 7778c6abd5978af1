package org.sassim.phy.signal;

import com.google.common.collect.ImmutableList;
import org.sassim.phy.kernel.Ticks;

/** The SATA port selection signal: five COMINITs at set intervals (6.6.4). */
public final class PortSelectionSignal {
  private static final long T1 = 3_000_000 * Ticks.OOBI;
  private static final long T2 = 12_000_000 * Ticks.OOBI;

  /** From the start of each COMINIT to the start of the next. */
  public static final ImmutableList<Long> INTERVALS = ImmutableList.of(T1, T2, T1, T2);

  private PortSelectionSignal() {}
}
