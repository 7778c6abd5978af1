package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** REPORT SELF-CONFIGURATION STATUS (10.4.3.6). */
public final class ReportSelfConfigurationStatus {
  private static final Layout REQUEST = new Layout("REPORT SELF-CONFIGURATION STATUS", 8);
  public static final Field STARTING_INDEX =
      REQUEST.bytes("STARTING SELF-CONFIGURATION STATUS DESCRIPTOR INDEX", 6, 7);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 20, SmpFrame.EXPANDER_CHANGE_COUNT, STARTING_INDEX);
  public static final Field TOTAL =
      RESPONSE.bytes("TOTAL NUMBER OF SELF-CONFIGURATION STATUS DESCRIPTORS", 8, 9);
  public static final Field LAST_INDEX =
      RESPONSE.bytes("LAST SELF-CONFIGURATION STATUS DESCRIPTOR INDEX", 10, 11);

  public static final Layout DESCRIPTOR = new Layout("self-configuration status", 16);
  public static final Field STATUS_TYPE = DESCRIPTOR.oneByte("STATUS TYPE", 0, Formats.hex(2));
  public static final Flag FINAL = DESCRIPTOR.bit("FINAL", 1, 0);
  public static final Field PHY_IDENTIFIER = DESCRIPTOR.oneByte("PHY IDENTIFIER", 3);
  public static final Field SAS_ADDRESS = DESCRIPTOR.address("SAS ADDRESS", 8);

  public static final DescriptorList LIST =
      new DescriptorList(
          RESPONSE,
          RESPONSE.oneByte("NUMBER OF SELF-CONFIGURATION STATUS DESCRIPTORS", 19),
          RESPONSE.oneByte("SELF-CONFIGURATION STATUS DESCRIPTOR LENGTH", 12),
          DESCRIPTOR);
  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x03, REQUEST, RESPONSE).withResponseList(LIST);

  private ReportSelfConfigurationStatus() {}
}
