package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** REPORT ZONE MANAGER PASSWORD (10.4.3.8), with the REPORT TYPE of the published standard. */
public final class ReportZoneManagerPassword {
  private static final Layout REQUEST = new Layout("REPORT ZONE MANAGER PASSWORD", 8);
  public static final Field REQUESTED_TYPE =
      REQUEST.bits("REPORT TYPE", 4, 1, 0, ZoneManagement.REPORT_TYPES);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 40, SmpFrame.EXPANDER_CHANGE_COUNT, ZoneManagement.PASSWORD);
  public static final Field REPORTED_TYPE =
      RESPONSE.bits("REPORT TYPE", 6, 1, 0, ZoneManagement.REPORT_TYPES);

  public static final FunctionFormat FORMAT = new FunctionFormat(0x05, REQUEST, RESPONSE);

  private ReportZoneManagerPassword() {}
}
