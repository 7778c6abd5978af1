package org.sassim.transport.ssp;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.ResponseCode;

/** The information unit of a RESPONSE frame (tables 171 to 173). */
public final class ResponseUnit {
  // The codes of DATAPRES.
  public static final int NO_DATA = 0;
  public static final int RESPONSE_DATA = 1;
  public static final int SENSE_DATA = 2;

  /** Sense data, if any, follows these bytes. */
  public static final Layout LAYOUT = new Layout("RESPONSE", 24);

  public static final Field STATUS_QUALIFIER = LAYOUT.bytes("STATUS QUALIFIER", 8, 9);
  public static final Field DATAPRES =
      LAYOUT.bits("DATAPRES", 10, 1, 0, Formats.names("NO_DATA", "RESPONSE_DATA", "SENSE_DATA"));
  public static final Field STATUS = LAYOUT.oneByte("STATUS", 11, Formats.hex(2));
  public static final Field SENSE_DATA_LENGTH = LAYOUT.bytes("SENSE DATA LENGTH", 16, 19);
  public static final Field RESPONSE_DATA_LENGTH = LAYOUT.bytes("RESPONSE DATA LENGTH", 20, 23);

  public static final Layout WITH_RESPONSE_DATA = new Layout("RESPONSE", 28).including(LAYOUT);
  public static final Field ADDITIONAL_INFORMATION =
      WITH_RESPONSE_DATA.bytes("ADDITIONAL RESPONSE INFORMATION", 24, 26, Formats.hex(6));
  public static final Field RESPONSE_CODE =
      WITH_RESPONSE_DATA.oneByte(
          "RESPONSE CODE", 27, Formats.names(ResponseCode.values(), ResponseCode::code));

  public static final int RESPONSE_DATA_BYTES = WITH_RESPONSE_DATA.length() - LAYOUT.length();
  public static final int MAX_SENSE_BYTES = SspHeader.MAX_INFORMATION_UNIT - LAYOUT.length();

  private ResponseUnit() {}
}
