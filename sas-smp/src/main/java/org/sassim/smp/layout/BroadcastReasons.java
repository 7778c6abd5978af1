package org.sassim.smp.layout;

/** The values of a BROADCAST REASON field (table 267). */
public final class BroadcastReasons {
  public static final int UNSPECIFIED = 0x0;
  public static final int PEAK_THRESHOLD_REACHED = 0x1;
  public static final int PEAK_CLEARED = 0x2;
  public static final int REDUCED_FUNCTIONALITY = 0x3;

  /** The highest value, for a Broadcast that the expander did not originate. */
  public static final int RECEIVED = 0xF;

  private BroadcastReasons() {}
}
