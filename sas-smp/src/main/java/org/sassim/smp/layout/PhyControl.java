package org.sassim.smp.layout;

import java.time.Duration;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** PHY CONTROL (10.4.3.28). */
public final class PhyControl {
  private static final Layout REQUEST =
      SmpFrame.layout(
          "PHY CONTROL", 40, SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT, SmpFrame.PHY_IDENTIFIER);
  public static final Field PHY_OPERATION =
      REQUEST.oneByte(
          "PHY OPERATION",
          10,
          Formats.names(
              "NOP",
              "LINK_RESET",
              "HARD_RESET",
              "DISABLE",
              "04h",
              "CLEAR_ERROR_LOG",
              "CLEAR_AFFILIATION",
              "TRANSMIT_SATA_PORT_SELECTION_SIGNAL",
              "CLEAR_STP_I_T_NEXUS_LOSS",
              "SET_ATTACHED_DEVICE_NAME"));
  public static final Flag UPDATE_PARTIAL_PATHWAY_TIMEOUT_VALUE =
      REQUEST.bit("UPDATE PARTIAL PATHWAY TIMEOUT VALUE", 11, 0);
  public static final Field ATTACHED_DEVICE_NAME = REQUEST.address("ATTACHED DEVICE NAME", 24);
  public static final Field PROGRAMMED_MINIMUM_RATE =
      REQUEST.bits("PROGRAMMED MINIMUM PHYSICAL LINK RATE", 32, 7, 4, CodeNames.OPTIONAL_RATE);
  public static final Field PROGRAMMED_MAXIMUM_RATE =
      REQUEST.bits("PROGRAMMED MAXIMUM PHYSICAL LINK RATE", 33, 7, 4, CodeNames.OPTIONAL_RATE);
  public static final TimeField PARTIAL_PATHWAY_TIMEOUT_VALUE =
      new TimeField(
          REQUEST.bits("PARTIAL PATHWAY TIMEOUT VALUE", 36, 3, 0), Duration.ofNanos(1000));

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x91, REQUEST).withLegacySizes(40, 4);

  private PhyControl() {}
}
