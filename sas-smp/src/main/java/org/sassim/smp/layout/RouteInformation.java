package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** REPORT ROUTE INFORMATION (10.4.3.13) and CONFIGURE ROUTE INFORMATION (10.4.3.27). */
public final class RouteInformation {
  private static final Layout ENTRY =
      SmpFrame.layout("expander route entry", 40, SmpFrame.PHY_IDENTIFIER);
  public static final Field EXPANDER_ROUTE_INDEX = ENTRY.bytes("EXPANDER ROUTE INDEX", 6, 7);
  public static final Flag EXPANDER_ROUTE_ENTRY_DISABLED =
      ENTRY.bit("EXPANDER ROUTE ENTRY DISABLED", 12, 7);
  public static final Field ROUTED_SAS_ADDRESS = ENTRY.address("ROUTED SAS ADDRESS", 16);

  private static final Layout REQUEST =
      SmpFrame.layout(
          "REPORT ROUTE INFORMATION", 12, EXPANDER_ROUTE_INDEX, SmpFrame.PHY_IDENTIFIER);
  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 40, SmpFrame.EXPANDER_CHANGE_COUNT).including(ENTRY);
  public static final FunctionFormat REPORT_FORMAT =
      new FunctionFormat(0x13, REQUEST, RESPONSE).withLegacySizes(12, 40);

  private static final Layout CONFIGURE =
      SmpFrame.layout("CONFIGURE ROUTE INFORMATION", 40, SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT)
          .including(ENTRY);
  public static final FunctionFormat CONFIGURE_FORMAT =
      new FunctionFormat(0x90, CONFIGURE).withLegacySizes(40, 4);

  private RouteInformation() {}
}
