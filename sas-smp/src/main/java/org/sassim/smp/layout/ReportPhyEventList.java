package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** REPORT PHY EVENT LIST (10.4.3.16). */
public final class ReportPhyEventList {
  private static final Layout REQUEST = new Layout("REPORT PHY EVENT LIST", 8);
  public static final Field STARTING_INDEX =
      REQUEST.bytes("STARTING PHY EVENT LIST DESCRIPTOR INDEX", 6, 7);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 16, SmpFrame.EXPANDER_CHANGE_COUNT, STARTING_INDEX);
  public static final Field LAST_INDEX =
      RESPONSE.bytes("LAST PHY EVENT LIST DESCRIPTOR INDEX", 8, 9);

  public static final Layout DESCRIPTOR =
      new Layout("phy event", 12).including(ReportPhyEvent.DESCRIPTOR);
  public static final Field PHY_IDENTIFIER = DESCRIPTOR.oneByte("PHY IDENTIFIER", 2);

  public static final DescriptorList LIST =
      new DescriptorList(
          RESPONSE,
          RESPONSE.oneByte("NUMBER OF PHY EVENT LIST DESCRIPTORS", 15),
          RESPONSE.oneByte("PHY EVENT LIST DESCRIPTOR LENGTH", 10),
          DESCRIPTOR);
  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x21, REQUEST, RESPONSE).withResponseList(LIST);

  private ReportPhyEventList() {}
}
