package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** CONFIGURE PHY EVENT (10.4.3.30). */
public final class ConfigurePhyEvent {
  private static final Layout REQUEST =
      SmpFrame.layout(
          "CONFIGURE PHY EVENT",
          12,
          SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT,
          SmpFrame.PHY_IDENTIFIER);
  public static final Flag CLEAR_PEAKS = REQUEST.bit("CLEAR PEAKS", 6, 0);

  public static final Layout DESCRIPTOR = new Layout("phy event configuration", 8);
  public static final Field PHY_EVENT_SOURCE =
      DESCRIPTOR.oneByte("PHY EVENT SOURCE", 3, CodeNames.EVENT_SOURCE);
  public static final Field PEAK_VALUE_DETECTOR_THRESHOLD =
      DESCRIPTOR.bytes("PEAK VALUE DETECTOR THRESHOLD", 4, 7);

  public static final DescriptorList LIST =
      new DescriptorList(
          REQUEST,
          REQUEST.oneByte("NUMBER OF PHY EVENT CONFIGURATION DESCRIPTORS", 11),
          REQUEST.oneByte("PHY EVENT CONFIGURATION DESCRIPTOR LENGTH", 10),
          DESCRIPTOR);
  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x93, REQUEST).withRequestList(LIST);

  private ConfigurePhyEvent() {}
}
