package org.sassim.domain.access;

import org.sassim.domain.Disk;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;

/**
 * The ticks for which the parts of a domain have been busy since it was created. They come from
 * plain counters that are always on, so reading them neither slows nor changes a run.
 */
public interface BusyTimes {
  /** In a connection, or on a SATA link passing a FIS; the sum of the phy's logical links. */
  long connected(Phy phy);

  /** Like {@link #connected}, with the time for which it has asked for one or answered. */
  long taken(Phy phy);

  /** The actuator of LUN 0, or the mean of the ways into its flash. */
  long accessing(Disk disk);

  /** What the blocks of LUN 0 have taken to pass the heads, or the bus of the flash. */
  long transferring(Disk disk);

  /** What the built-in driver has spent as the {@code commandOverhead}. */
  long processing(Initiator host);
}
