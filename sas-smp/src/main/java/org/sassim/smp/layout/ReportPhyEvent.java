package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** REPORT PHY EVENT (10.4.3.14). */
public final class ReportPhyEvent {
  private static final Layout REQUEST =
      SmpFrame.layout("REPORT PHY EVENT", 12, SmpFrame.PHY_IDENTIFIER);
  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 16, SmpFrame.EXPANDER_CHANGE_COUNT, SmpFrame.PHY_IDENTIFIER);

  public static final Layout DESCRIPTOR = new Layout("phy event", 12);
  public static final Field PHY_EVENT_SOURCE =
      DESCRIPTOR.oneByte("PHY EVENT SOURCE", 3, CodeNames.EVENT_SOURCE);
  public static final Field PHY_EVENT = DESCRIPTOR.bytes("PHY EVENT", 4, 7);
  public static final Field PEAK_VALUE_DETECTOR_THRESHOLD =
      DESCRIPTOR.bytes("PEAK VALUE DETECTOR THRESHOLD", 8, 11);

  public static final DescriptorList LIST =
      new DescriptorList(
          RESPONSE,
          RESPONSE.oneByte("NUMBER OF PHY EVENT DESCRIPTORS", 15),
          RESPONSE.oneByte("PHY EVENT DESCRIPTOR LENGTH", 14),
          DESCRIPTOR);
  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x14, REQUEST, RESPONSE).withResponseList(LIST);

  private ReportPhyEvent() {}
}
