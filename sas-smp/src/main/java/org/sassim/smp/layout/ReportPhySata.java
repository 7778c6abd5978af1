package org.sassim.smp.layout;

import org.sassim.link.layout.ByteString;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** REPORT PHY SATA (10.4.3.12). */
public final class ReportPhySata {
  private static final Layout REQUEST =
      SmpFrame.layout("REPORT PHY SATA", 12, SmpFrame.PHY_IDENTIFIER);
  public static final Field REQUESTED_CONTEXT = REQUEST.oneByte("AFFILIATION CONTEXT", 10);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 68, SmpFrame.EXPANDER_CHANGE_COUNT, SmpFrame.PHY_IDENTIFIER);
  public static final Flag NEXUS_LOSS_OCCURRED = RESPONSE.bit("STP I_T NEXUS LOSS OCCURRED", 11, 2);
  public static final Flag AFFILIATIONS_SUPPORTED = RESPONSE.bit("AFFILIATIONS SUPPORTED", 11, 1);
  public static final Flag AFFILIATION_VALID = RESPONSE.bit("AFFILIATION VALID", 11, 0);
  public static final Field STP_SAS_ADDRESS = RESPONSE.address("STP SAS ADDRESS", 16);
  public static final ByteString FIS = RESPONSE.byteString("REGISTER DEVICE TO HOST FIS", 24, 43);
  public static final Field AFFILIATED_ADDRESS =
      RESPONSE.address("AFFILIATED STP INITIATOR SAS ADDRESS", 48);
  public static final Field NEXUS_LOSS_ADDRESS =
      RESPONSE.address("STP I_T NEXUS LOSS SAS ADDRESS", 56);
  public static final Field CONTEXT = RESPONSE.oneByte("AFFILIATION CONTEXT", 65);
  public static final Field CURRENT_CONTEXTS = RESPONSE.oneByte("CURRENT AFFILIATION CONTEXTS", 66);
  public static final Field MAXIMUM_CONTEXTS = RESPONSE.oneByte("MAXIMUM AFFILIATION CONTEXTS", 67);

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x12, REQUEST, RESPONSE).withLegacySizes(12, 56);

  private ReportPhySata() {}

  /** A copy of a FIS with the bytes of each dword reversed, as some expanders report it. */
  public static byte[] byteSwapped(byte[] fis) {
    byte[] swapped = new byte[fis.length];
    for (int index = 0; index < fis.length; index++) {
      swapped[index] = fis[index ^ 3];
    }
    return swapped;
  }
}
