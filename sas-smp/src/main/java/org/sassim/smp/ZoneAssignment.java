package org.sassim.smp;

import java.util.List;
import org.sassim.link.SasAddress;

/** The zone groups that a zone manager has chosen. It prints as a line for each group. */
public interface ZoneAssignment {
  /** The expanders that were zoned, nearest first. */
  List<SasAddress> expanders();

  /**
   * The zone group of an address: 1 for those expanders, and 0 for a device that may reach nothing
   * else.
   */
  int zoneGroupOf(SasAddress address);
}
