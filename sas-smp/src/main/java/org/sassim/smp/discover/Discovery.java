package org.sassim.smp.discover;

import org.sassim.phy.model.Scheduler;
import org.sassim.smp.BroadcastType;

/**
 * The management application client that runs the discover process (4.7). A device makes a new one
 * at each power on. Its methods are called inside the simulation, and must not block: blocking code
 * goes into {@link Scheduler#start}.
 */
public interface Discovery {
  /** Discovers everything anew. Called at power on, when no link is up yet, and on request. */
  void start();

  /** One of the device's own phys gained or lost its link, or is reported differently. */
  void phyChanged(int phy);

  /** One of the device's own phys received a Broadcast. */
  void broadcastReceived(int phy, BroadcastType type);
}
