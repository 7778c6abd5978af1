package org.sassim.smp.layout;

import static com.google.common.base.Preconditions.checkArgument;

/** The zone groups that have a meaning of their own (table 30). */
public final class ZoneGroups {
  /** Has access to group 1 alone. */
  public static final int NO_ACCESS = 0;

  /** Has access to all. It holds the SMP ports of zoning expanders, and the links between them. */
  public static final int ALL_ACCESS = 1;

  /** Access to it gives the right to lock, to configure, and to control every phy. */
  public static final int MANAGEMENT = 2;

  /** Access to it gives the right to send ZONED BROADCAST. */
  public static final int BROADCAST = 3;

  public static final int FIRST_ORDINARY = 8;

  private ZoneGroups() {}

  /** Whether the zone permission table has changeable entries for a group. */
  public static boolean isConfigurable(int group) {
    return group == MANAGEMENT || group == BROADCAST || (group >= FIRST_ORDINARY && group <= 0xFF);
  }

  public static void checkConfigurable(int group) {
    checkArgument(
        isConfigurable(group),
        "only the zone groups 2, 3 and 8 to 255 can be given access, not %s",
        group);
  }
}
