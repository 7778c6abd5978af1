package org.sassim.transport.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The header of every SMP frame (tables 243 and 244). Frames are held without their CRC. */
public final class SmpHeader {
  // The values of SMP FRAME TYPE.
  public static final int REQUEST = 0x40;
  public static final int RESPONSE = 0x41;

  public static final int LENGTH = 4;

  /** The ballot's limit of 1,028 bytes for a whole frame, less the CRC. */
  public static final int LONGEST_FRAME = 1_024;

  private static final Layout OF_REQUEST = new Layout("SMP request", LENGTH);
  public static final Field FRAME_TYPE = OF_REQUEST.oneByte("SMP FRAME TYPE", 0);
  public static final Field FUNCTION = OF_REQUEST.oneByte("FUNCTION", 1);
  public static final Field ALLOCATED_RESPONSE_LENGTH =
      OF_REQUEST.oneByte("ALLOCATED RESPONSE LENGTH", 2);
  public static final Field REQUEST_LENGTH = OF_REQUEST.oneByte("REQUEST LENGTH", 3);

  private static final Layout OF_RESPONSE = new Layout("SMP response", LENGTH);
  public static final Field FUNCTION_RESULT = OF_RESPONSE.oneByte("FUNCTION RESULT", 2);
  public static final Field RESPONSE_LENGTH = OF_RESPONSE.oneByte("RESPONSE LENGTH", 3);

  private SmpHeader() {}
}
