package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** REPORT EXPANDER ROUTE TABLE LIST (10.4.3.17). */
public final class ReportExpanderRouteTableList {
  private static final Layout REQUEST = new Layout("REPORT EXPANDER ROUTE TABLE LIST", 28);
  public static final Field MAXIMUM_DESCRIPTORS =
      REQUEST.bytes("MAXIMUM NUMBER OF EXPANDER ROUTE TABLE DESCRIPTORS", 8, 9);
  public static final Field STARTING_INDEX =
      REQUEST.bytes("STARTING ROUTED SAS ADDRESS INDEX", 10, 11);
  public static final Field STARTING_PHY_IDENTIFIER =
      REQUEST.oneByte("STARTING PHY IDENTIFIER", 19);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 32, SmpFrame.EXPANDER_CHANGE_COUNT, STARTING_PHY_IDENTIFIER);
  public static final Field EXPANDER_ROUTE_TABLE_CHANGE_COUNT =
      RESPONSE.bytes("EXPANDER ROUTE TABLE CHANGE COUNT", 6, 7);
  public static final Flag SELF_CONFIGURING = RESPONSE.bit("SELF CONFIGURING", 8, 3);
  public static final Flag ZONE_CONFIGURING = RESPONSE.bit("ZONE CONFIGURING", 8, 2);
  public static final Flag CONFIGURING = RESPONSE.bit("CONFIGURING", 8, 1);
  public static final Flag ZONING_ENABLED = RESPONSE.bit("ZONING ENABLED", 8, 0);
  public static final Field FIRST_INDEX = RESPONSE.bytes("FIRST ROUTED SAS ADDRESS INDEX", 12, 13);
  public static final Field LAST_INDEX = RESPONSE.bytes("LAST ROUTED SAS ADDRESS INDEX", 14, 15);

  public static final Layout DESCRIPTOR = new Layout("route", 16);
  public static final Field ROUTED_SAS_ADDRESS = DESCRIPTOR.address("ROUTED SAS ADDRESS", 0);
  public static final Field PHY_BIT_MAP = DESCRIPTOR.bytes("PHY BIT MAP", 8, 13, Formats.hex(12));
  public static final Flag ZONE_GROUP_VALID = DESCRIPTOR.bit("ZONE GROUP VALID", 14, 7);
  public static final Field ZONE_GROUP = DESCRIPTOR.oneByte("ZONE GROUP", 15);

  public static final DescriptorList LIST =
      new DescriptorList(
          RESPONSE,
          RESPONSE.oneByte("NUMBER OF EXPANDER ROUTE TABLE DESCRIPTORS", 11),
          RESPONSE.oneByte("EXPANDER ROUTE TABLE DESCRIPTOR LENGTH", 10),
          DESCRIPTOR);
  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x22, REQUEST, RESPONSE).withResponseList(LIST);

  private ReportExpanderRouteTableList() {}
}
