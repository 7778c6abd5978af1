package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Sets;
import java.util.EnumSet;
import java.util.Set;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.zoning.ZoneConfiguration;
import org.sassim.expander.zoning.ZoningSettings;
import org.sassim.smp.ZoneSetting;

/** The zoning options of an expander, which can be given in any order. */
final class ZoningChoices {
  int zoneGroups = ZoningSettings.DEFAULT.zoneGroups();
  ZoneConfiguration saved = ZoneConfiguration.DEFAULT;
  final Set<ZoneSetting> savable = EnumSet.allOf(ZoneSetting.class);
  boolean physicalPresence = true;
  boolean supported = true;

  ZoningSettings settings() {
    return supported
        ? new ZoningSettings(zoneGroups, saved, Sets.immutableEnumSet(savable), physicalPresence)
        : ZoningSettings.UNSUPPORTED;
  }

  /** An expander that was meant to be zoned must not come up open. */
  void checkMetBy(ExpanderSettings settings) {
    checkArgument(
        settings.zoning().supported() || saved.equals(ZoneConfiguration.DEFAULT),
        "it cannot start with zones or a password, since it is externally configurable, of SAS-1.1, or without zoning");
  }
}
