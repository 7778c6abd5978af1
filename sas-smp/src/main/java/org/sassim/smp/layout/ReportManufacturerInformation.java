package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.link.layout.Text;

/** REPORT MANUFACTURER INFORMATION (10.4.3.5). */
public final class ReportManufacturerInformation {
  private static final Layout REQUEST = new Layout("REPORT MANUFACTURER INFORMATION", 4);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 60, SmpFrame.EXPANDER_CHANGE_COUNT);
  public static final Flag SAS_1_1_FORMAT = RESPONSE.bit("SAS-1.1 FORMAT", 8, 0);
  public static final Text VENDOR_IDENTIFICATION = RESPONSE.text("VENDOR IDENTIFICATION", 12, 19);
  public static final Text PRODUCT_IDENTIFICATION = RESPONSE.text("PRODUCT IDENTIFICATION", 20, 35);
  public static final Text PRODUCT_REVISION_LEVEL = RESPONSE.text("PRODUCT REVISION LEVEL", 36, 39);
  public static final Text COMPONENT_VENDOR_IDENTIFICATION =
      RESPONSE.text("COMPONENT VENDOR IDENTIFICATION", 40, 47);
  public static final Field COMPONENT_ID = RESPONSE.bytes("COMPONENT ID", 48, 49, Formats.hex(4));
  public static final Field COMPONENT_REVISION_LEVEL =
      RESPONSE.oneByte("COMPONENT REVISION LEVEL", 50);

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x01, REQUEST, RESPONSE).withLegacySizes(4, 60);

  private ReportManufacturerInformation() {}
}
