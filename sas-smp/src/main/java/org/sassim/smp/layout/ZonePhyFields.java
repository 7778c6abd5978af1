package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneValues;

/** Where a DISCOVER response has one copy of the zone phy information (table 269). */
public record ZonePhyFields(
    Field zoneGroup,
    Flag zoneGroupPersistent,
    Flag requestedInsideZpsds,
    Flag insideZpsdsPersistent,
    Flag zoningEnabled) {
  public static ZonePhyFields of(ZoneValues values) {
    return switch (values) {
      case CURRENT ->
          new ZonePhyFields(
              Discover.ZONE_GROUP,
              Discover.ZONE_GROUP_PERSISTENT,
              Discover.REQUESTED_INSIDE_ZPSDS,
              Discover.INSIDE_ZPSDS_PERSISTENT,
              Discover.ZONING_ENABLED);
      case SHADOW ->
          new ZonePhyFields(
              Discover.SHADOW_ZONE_GROUP,
              Discover.SHADOW_ZONE_GROUP_PERSISTENT,
              Discover.SHADOW_REQUESTED_INSIDE_ZPSDS,
              Discover.SHADOW_INSIDE_ZPSDS_PERSISTENT,
              Discover.SHADOW_ZONING_ENABLED);
      case SAVED ->
          new ZonePhyFields(
              Discover.SAVED_ZONE_GROUP,
              Discover.SAVED_ZONE_GROUP_PERSISTENT,
              Discover.SAVED_REQUESTED_INSIDE_ZPSDS,
              Discover.SAVED_INSIDE_ZPSDS_PERSISTENT,
              Discover.SAVED_ZONING_ENABLED);
      case DEFAULT ->
          new ZonePhyFields(
              Discover.DEFAULT_ZONE_GROUP,
              Discover.DEFAULT_ZONE_GROUP_PERSISTENT,
              Discover.DEFAULT_REQUESTED_INSIDE_ZPSDS,
              Discover.DEFAULT_INSIDE_ZPSDS_PERSISTENT,
              Discover.DEFAULT_ZONING_ENABLED);
    };
  }

  public ZonePhyInformation get(byte[] response) {
    return new ZonePhyInformation(
        zoneGroup.getOrZero(response),
        zoneGroupPersistent.getOrZero(response),
        requestedInsideZpsds.getOrZero(response),
        insideZpsdsPersistent.getOrZero(response));
  }

  public void set(byte[] response, boolean enabled, ZonePhyInformation information) {
    zoningEnabled.set(response, enabled);
    zoneGroup.set(response, information.zoneGroup());
    zoneGroupPersistent.set(response, information.zoneGroupPersistent());
    requestedInsideZpsds.set(response, information.requestedInsideZpsds());
    insideZpsdsPersistent.set(response, information.insideZpsdsPersistent());
  }
}
