package org.sassim.testkit.zoning;

/**
 * Who may reach whom through one expander (4.9.3), worked out from its settings with none of the
 * code that enforces them.
 */
public interface ZoneRules {
  /** The group of the links inside a ZPSDS and of expanders' own ports (table 30). */
  int ALL_ACCESS = 1;

  boolean isEnabled();

  /** The INSIDE ZPSDS bit. */
  boolean isInside(int phy);

  /** The ZONE GROUP that a phy was given. */
  int givenGroup(int phy);

  /** ZP[source, destination], for two configurable groups. */
  boolean tableBit(int source, int destination);

  /** Groups 0 and 1 are fixed, and 4 to 7 are reserved (table 30). */
  static boolean isConfigurable(int group) {
    return group == 2 || group == 3 || group >= 8;
  }

  default int groupOf(int phy) {
    return isInside(phy) ? ALL_ACCESS : givenGroup(phy);
  }

  /** Table 33, for an OPEN that came with a SOURCE ZONE GROUP. */
  default int sourceGroup(int receivingPhy, int claimedGroup) {
    return isInside(receivingPhy) ? claimedGroup : givenGroup(receivingPhy);
  }

  /** Table 31. */
  default boolean hasAccess(int source, int destination) {
    return !isEnabled()
        || source == ALL_ACCESS
        || destination == ALL_ACCESS
        || (isConfigurable(source) && isConfigurable(destination) && tableBit(source, destination));
  }
}
