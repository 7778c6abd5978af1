package org.sassim.expander.zoning;

import static com.google.common.base.Preconditions.checkArgument;

import org.sassim.expander.chip.ZoneConfiguration;

/**
 * What an expander's zoning is built with.
 *
 * @param zoneGroups 128 or 256, or zero if zoning is not supported
 * @param saved the saved values with which it leaves the factory
 */
public record ZoningSettings(
    int zoneGroups, ZoneConfiguration saved, boolean physicalPresenceSupported) {
  public static final ZoningSettings DEFAULT =
      new ZoningSettings(128, ZoneConfiguration.DEFAULT, true);

  public static final ZoningSettings UNSUPPORTED =
      new ZoningSettings(0, ZoneConfiguration.DEFAULT, false);

  public ZoningSettings {
    checkRoom(zoneGroups, saved);
  }

  public boolean supported() {
    return zoneGroups > 0;
  }

  static void checkRoom(int zoneGroups, ZoneConfiguration values) {
    int highest = values.highestZoneGroup();
    checkArgument(
        zoneGroups == 0 || highest < zoneGroups,
        "it has %s zone groups, and so no group %s; ask for zoneGroups(256)",
        zoneGroups,
        highest);
  }
}
