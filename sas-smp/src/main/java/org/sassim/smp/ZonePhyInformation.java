package org.sassim.smp;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * What a zone manager can set for one phy (4.9.3.1).
 *
 * @param zoneGroup from 0 to 255
 * @param zoneGroupPersistent whether the group stays when another device is attached
 * @param requestedInsideZpsds whether the link is to be inside the ZPSDS after its next reset
 * @param insideZpsdsPersistent whether that holds for any expander, or only for the one attached
 */
public record ZonePhyInformation(
    int zoneGroup,
    boolean zoneGroupPersistent,
    boolean requestedInsideZpsds,
    boolean insideZpsdsPersistent) {
  /** Group 0, with no bit set. */
  public static final ZonePhyInformation DEFAULT = group(0);

  /** Checks the group. */
  public ZonePhyInformation {
    checkArgument(
        zoneGroup >= 0 && zoneGroup <= 0xFF, "zone groups are 0 to 255, not %s", zoneGroup);
  }

  /** A phy on the boundary, which leaves this group when another device is attached. */
  public static ZonePhyInformation group(int zoneGroup) {
    return new ZonePhyInformation(zoneGroup, false, false, false);
  }

  /** The same in another group. */
  public ZonePhyInformation withZoneGroup(int group) {
    return new ZonePhyInformation(
        group, zoneGroupPersistent, requestedInsideZpsds, insideZpsdsPersistent);
  }

  /** The same with ZONE GROUP PERSISTENT set. */
  public ZonePhyInformation persistent() {
    return new ZonePhyInformation(zoneGroup, true, requestedInsideZpsds, insideZpsdsPersistent);
  }

  /** The same with REQUESTED INSIDE ZPSDS and INSIDE ZPSDS PERSISTENT set. */
  public ZonePhyInformation inside() {
    return new ZonePhyInformation(zoneGroup, zoneGroupPersistent, true, true);
  }
}
