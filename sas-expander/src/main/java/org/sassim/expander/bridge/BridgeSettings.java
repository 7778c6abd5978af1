package org.sassim.expander.bridge;

import java.util.Map;
import java.util.TreeMap;
import org.sassim.link.SasAddress;
import org.sassim.transport.stp.SataHost;

/**
 * What all the bridges of one expander have in common. Times are in ticks, and zero is no limit.
 */
public final class BridgeSettings {
  /** The {@link #affiliations} of a bridge that takes any number of initiators without them. */
  public static final int NO_AFFILIATIONS = 0;

  // Fixed when the expander is built.
  public int affiliations = 1;
  public boolean readsIdentifyData = true;

  /** By phy, the addresses that were chosen. */
  public final Map<Integer, SasAddress> addresses = new TreeMap<>();

  // Faults of real expanders.
  public boolean throttles = true;
  public boolean swapsFisBytes;

  // CONFIGURE GENERAL.
  public long busInactivityTimeLimit;
  public long maximumConnectTimeLimit;
  public long rejectToOpenLimit;
  public long nexusLossTime;

  /** The address of the bridge at one phy of an expander. */
  public SasAddress addressAt(SasAddress expander, int phy) {
    return addresses.getOrDefault(phy, SataHost.addressAt(expander, phy));
  }
}
