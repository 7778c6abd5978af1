package org.sassim.transport.ssp;

import java.util.Arrays;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.ScsiStatus;
import org.sassim.transport.scsi.Sense;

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

  private static final int UNIT = SspHeader.LENGTH;

  private ResponseUnit() {}

  /** The size of the unit that carries this sense data, or as much of it as fits. */
  public static int lengthFor(byte[] sense) {
    return LAYOUT.length() + Math.min(sense.length, MAX_SENSE_BYTES);
  }

  /** Writes a status into a frame whose unit is all zeros. */
  public static void writeStatus(byte[] frame, ScsiStatus status, int qualifier, byte[] sense) {
    int senseLength = lengthFor(sense) - LAYOUT.length();
    STATUS_QUALIFIER.set(frame, UNIT, qualifier);
    DATAPRES.set(frame, UNIT, senseLength == 0 ? NO_DATA : SENSE_DATA);
    STATUS.set(frame, UNIT, status.code());
    SENSE_DATA_LENGTH.set(frame, UNIT, senseLength);
    System.arraycopy(sense, 0, frame, UNIT + LAYOUT.length(), senseLength);
  }

  /** Writes response data into a frame whose unit is all zeros. */
  public static void writeResponseData(byte[] frame, ResponseCode code, int additionalInformation) {
    DATAPRES.set(frame, UNIT, RESPONSE_DATA);
    RESPONSE_DATA_LENGTH.set(frame, UNIT, RESPONSE_DATA_BYTES);
    ADDITIONAL_INFORMATION.set(frame, UNIT, additionalInformation);
    RESPONSE_CODE.set(frame, UNIT, code.code());
  }

  /** Whether a frame's unit of this size holds what its DATAPRES field says (9.2.2.5). */
  public static boolean isWellFormed(byte[] frame, int size) {
    if (size < LAYOUT.length()) {
      return false;
    }
    return switch (DATAPRES.get(frame, UNIT)) {
      case NO_DATA -> size == LAYOUT.length();
      case SENSE_DATA -> senseLength(frame, size) > 0;
      case RESPONSE_DATA ->
          size == WITH_RESPONSE_DATA.length()
              && RESPONSE_DATA_LENGTH.getLong(frame, UNIT) == RESPONSE_DATA_BYTES;
      default -> false;
    };
  }

  /** The sense data of a frame whose unit has this size, if DATAPRES says that there is any. */
  public static Sense senseIn(byte[] frame, int size) {
    int start = UNIT + LAYOUT.length();
    return DATAPRES.get(frame, UNIT) == SENSE_DATA
        ? Sense.of(Arrays.copyOfRange(frame, start, start + senseLength(frame, size)))
        : Sense.NONE;
  }

  /** The smaller of the stated and the actual length counts (table 200). */
  private static int senseLength(byte[] frame, int size) {
    return (int) Math.min(size - LAYOUT.length(), SENSE_DATA_LENGTH.getLong(frame, UNIT));
  }
}
