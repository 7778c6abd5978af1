package org.sassim.expander.zoning;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import org.sassim.smp.ZoneSave;
import org.sassim.smp.ZoneSetting;

/**
 * What an expander's zoning is built with.
 *
 * @param zoneGroups 128 or 256, or zero if zoning is not supported
 * @param saved the saved values with which it leaves the factory
 * @param savable the settings that have a saved value
 */
public record ZoningSettings(
    int zoneGroups,
    ZoneConfiguration saved,
    ImmutableSet<ZoneSetting> savable,
    boolean physicalPresenceSupported) {
  public static final ZoningSettings DEFAULT =
      new ZoningSettings(
          128, ZoneConfiguration.DEFAULT, ImmutableSet.copyOf(ZoneSetting.values()), true);
  public static final ZoningSettings UNSUPPORTED =
      new ZoningSettings(0, ZoneConfiguration.DEFAULT, ImmutableSet.of(), false);

  public ZoningSettings {
    checkArgument(
        zoneGroups == 0 || saved.highestGroup() < zoneGroups,
        "it has %s zone groups, and so no group %s; ask for zoneGroups(256)",
        zoneGroups,
        saved.highestGroup());
    checkArgument(
        saved.only(savable).equals(saved),
        "it cannot start with a zoning value that it cannot save; it saves %s",
        savable);
  }

  public boolean supported() {
    return zoneGroups > 0;
  }

  /** Whether a SAVE field earns SAVING NOT SUPPORTED (table 304). */
  boolean refuses(ZoneSave save, ZoneSetting setting) {
    return (save == ZoneSave.ONLY || save == ZoneSave.ALSO) && !savable.contains(setting);
  }
}
