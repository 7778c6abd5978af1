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

  /**
   * The expanders that were out of reach, although the plan names them or the manager knows that
   * they were zoned before. Their old zoning may admit what the plan forbids, so zone again when
   * they are back.
   */
  default List<SasAddress> unreachedExpanders() {
    return List.of();
  }

  /** The phys of an expander that had no link, and were kept for the port that had them last. */
  default List<Integer> keptPhys(SasAddress expander) {
    return List.of();
  }
}
