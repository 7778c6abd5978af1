package org.sassim.smp.layout;

import com.google.common.collect.ImmutableList;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;

/** Where a DISCOVER response has one copy of the zone phy information (table 269). */
public record ZonePhyFields(
    Field zoneGroup,
    Flag zoneGroupPersistent,
    Flag requestedInsideZpsds,
    Flag insideZpsdsPersistent,
    Flag zoningEnabled) {
  private static final ImmutableList<ZonePhyFields> COPIES =
      ImmutableList.of(
          new ZonePhyFields(
              Discover.ZONE_GROUP,
              Discover.ZONE_GROUP_PERSISTENT,
              Discover.REQUESTED_INSIDE_ZPSDS,
              Discover.INSIDE_ZPSDS_PERSISTENT,
              Discover.ZONING_ENABLED),
          new ZonePhyFields(
              Discover.SHADOW_ZONE_GROUP,
              Discover.SHADOW_ZONE_GROUP_PERSISTENT,
              Discover.SHADOW_REQUESTED_INSIDE_ZPSDS,
              Discover.SHADOW_INSIDE_ZPSDS_PERSISTENT,
              Discover.SHADOW_ZONING_ENABLED),
          new ZonePhyFields(
              Discover.SAVED_ZONE_GROUP,
              Discover.SAVED_ZONE_GROUP_PERSISTENT,
              Discover.SAVED_REQUESTED_INSIDE_ZPSDS,
              Discover.SAVED_INSIDE_ZPSDS_PERSISTENT,
              Discover.SAVED_ZONING_ENABLED),
          new ZonePhyFields(
              Discover.DEFAULT_ZONE_GROUP,
              Discover.DEFAULT_ZONE_GROUP_PERSISTENT,
              Discover.DEFAULT_REQUESTED_INSIDE_ZPSDS,
              Discover.DEFAULT_INSIDE_ZPSDS_PERSISTENT,
              Discover.DEFAULT_ZONING_ENABLED));

  /**
   * The current, shadow, saved or default copy, by the code that a REPORT TYPE field has for it.
   */
  public static ZonePhyFields of(int reportType) {
    return COPIES.get(reportType);
  }
}
