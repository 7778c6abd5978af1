package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** CONFIGURE ZONE PHY INFORMATION (10.4.3.25). */
public final class ConfigureZonePhyInformation {
  private static final Layout REQUEST =
      SmpFrame.layout(
          "CONFIGURE ZONE PHY INFORMATION",
          8,
          SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT,
          ZoneManagement.SAVE);

  public static final Layout DESCRIPTOR = new Layout("phy", 4);
  public static final Field PHY_IDENTIFIER = DESCRIPTOR.oneByte("PHY IDENTIFIER", 0);
  public static final Flag INSIDE_ZPSDS_PERSISTENT =
      DESCRIPTOR.bit("INSIDE ZPSDS PERSISTENT", 1, 5);
  public static final Flag REQUESTED_INSIDE_ZPSDS = DESCRIPTOR.bit("REQUESTED INSIDE ZPSDS", 1, 4);
  public static final Flag ZONE_GROUP_PERSISTENT = DESCRIPTOR.bit("ZONE GROUP PERSISTENT", 1, 2);
  public static final Field ZONE_GROUP = DESCRIPTOR.oneByte("ZONE GROUP", 3);

  public static final DescriptorList LIST =
      new DescriptorList(
          REQUEST,
          REQUEST.oneByte("NUMBER OF ZONE PHY CONFIGURATION DESCRIPTORS", 7),
          REQUEST.bits("ZONE PHY CONFIGURATION DESCRIPTOR LENGTH", 6, 7, 2),
          DESCRIPTOR);

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x8A, REQUEST).withRequestList(LIST);

  private ConfigureZonePhyInformation() {}
}
