package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.IntStream;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.zoning.ZoningSettings;
import org.sassim.smp.ZoneSetting;

/** The zoning options of an expander, which can be given in any order. */
final class ZoningChoices {
  int zoneGroups = ZoningSettings.DEFAULT.zoneGroups();
  ZoneConfiguration saved = ZoneConfiguration.DEFAULT;
  boolean physicalPresence = true;
  boolean supported = true;

  ZoningSettings settings() {
    return supported
        ? new ZoningSettings(zoneGroups, saved, physicalPresence)
        : ZoningSettings.UNSUPPORTED;
  }

  /** An expander that was meant to be zoned must not come up open. */
  void checkMetBy(ExpanderSettings settings, Set<ZoneSetting> savable) {
    checkArgument(
        settings.zoning().supported() || saved.equals(ZoneConfiguration.DEFAULT),
        "it cannot start with zones or a password, since it is externally configurable, of SAS-1.1, or without zoning");
    checkArgument(
        Arrays.stream(ZoneSetting.values())
            .allMatch(setting -> savable.contains(setting) || isDefault(setting)),
        "it cannot start with a zoning value that it cannot save; it saves %s",
        savable);
  }

  private boolean isDefault(ZoneSetting setting) {
    ZoneConfiguration usual = ZoneConfiguration.DEFAULT;
    return switch (setting) {
      case ZONING_ENABLED -> !saved.isEnabled();
      case MANAGER_PASSWORD -> saved.password().equals(usual.password());
      case PHY_INFORMATION ->
          IntStream.range(0, ExpanderSettings.MAX_PHYS)
              .allMatch(phy -> saved.phy(phy).equals(usual.phy(phy)));
      case PERMISSION_TABLE ->
          IntStream.range(0, zoneGroups * zoneGroups)
              .allMatch(
                  bit ->
                      saved.permits(bit / zoneGroups, bit % zoneGroups)
                          == usual.permits(bit / zoneGroups, bit % zoneGroups));
    };
  }
}
