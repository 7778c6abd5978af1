package org.sassim.expander.bridge;

/**
 * What all the bridges of one expander have in common. Times are in ticks, and zero is no limit.
 */
public final class BridgeSettings {
  /** The {@link #affiliations} of a bridge that takes any number of initiators without them. */
  public static final int NO_AFFILIATIONS = 0;

  // Fixed when the expander is built.
  public int affiliations = 1;
  public boolean readsIdentifyData = true;

  // Faults of real expanders.
  public boolean throttles = true;
  public boolean swapsFisBytes;

  // CONFIGURE GENERAL.
  public long busInactivityTimeLimit;
  public long maximumConnectTimeLimit;
  public long rejectToOpenLimit;
  public long nexusLossTime;
}
