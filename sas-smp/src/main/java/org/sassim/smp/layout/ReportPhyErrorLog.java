package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** REPORT PHY ERROR LOG (10.4.3.11). */
public final class ReportPhyErrorLog {
  private static final Layout REQUEST =
      SmpFrame.layout("REPORT PHY ERROR LOG", 12, SmpFrame.PHY_IDENTIFIER);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 28, SmpFrame.EXPANDER_CHANGE_COUNT, SmpFrame.PHY_IDENTIFIER);
  public static final Field INVALID_DWORD_COUNT = RESPONSE.bytes("INVALID DWORD COUNT", 12, 15);
  public static final Field RUNNING_DISPARITY_ERROR_COUNT =
      RESPONSE.bytes("RUNNING DISPARITY ERROR COUNT", 16, 19);
  public static final Field LOSS_OF_DWORD_SYNCHRONIZATION_COUNT =
      RESPONSE.bytes("LOSS OF DWORD SYNCHRONIZATION COUNT", 20, 23);
  public static final Field PHY_RESET_PROBLEM_COUNT =
      RESPONSE.bytes("PHY RESET PROBLEM COUNT", 24, 27);

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x11, REQUEST, RESPONSE).withLegacySizes(12, 28);

  private ReportPhyErrorLog() {}
}
