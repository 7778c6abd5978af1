package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** PHY TEST FUNCTION (10.4.3.29). */
public final class PhyTestFunction {
  public static final int STOP = 0;
  public static final int TRANSMIT_PATTERN = 1;

  private static final Layout REQUEST =
      SmpFrame.layout(
          "PHY TEST FUNCTION",
          40,
          SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT,
          SmpFrame.PHY_IDENTIFIER);
  public static final Field TEST_FUNCTION =
      REQUEST.oneByte("PHY TEST FUNCTION", 10, Formats.names("STOP", "TRANSMIT_PATTERN"));
  public static final Field PATTERN = REQUEST.oneByte("PHY TEST PATTERN", 11, Formats.hex(2));
  public static final Flag SATA = REQUEST.bit("PHY TEST PATTERN SATA", 15, 6);
  public static final Field SSC =
      REQUEST.bits(
          "PHY TEST PATTERN SSC",
          15,
          5,
          4,
          Formats.names("NONE", "CENTER_SPREADING", "DOWN_SPREADING"));
  public static final Field RATE =
      REQUEST.bits("PHY TEST PATTERN PHYSICAL LINK RATE", 15, 3, 0, CodeNames.OPTIONAL_RATE);
  public static final Field DWORDS_CONTROL =
      REQUEST.oneByte("PHY TEST PATTERN DWORDS CONTROL", 19, Formats.hex(2));
  public static final Field DWORDS =
      REQUEST.bytes("PHY TEST PATTERN DWORDS", 20, 27, Formats.hex(16));

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x92, REQUEST).withLegacySizes(40, 4);

  private PhyTestFunction() {}
}
