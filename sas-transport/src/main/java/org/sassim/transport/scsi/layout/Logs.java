package org.sassim.transport.scsi.layout;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Longs;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDBs of LOG SENSE and LOG SELECT, and the header of a log page (SPC-4). */
public final class Logs {
  private static final Layout SHARED = new Layout("log command", 4);

  /** In LOG SENSE this is the obsolete PPC bit. */
  public static final Flag RESET = SHARED.bit("PCR", 1, 1);

  public static final Flag SAVE = SHARED.bit("SP", 1, 0);
  public static final Field VALUES = SHARED.bits("PC", 2, 7, 6);
  public static final Field PAGE = SHARED.bits(Cdb.PAGE_CODE, 2, 5, 0);
  public static final Field SUBPAGE = SHARED.oneByte("SUBPAGE CODE", 3);

  // Two values of PC.
  public static final int CUMULATIVE = 1;
  public static final int DEFAULT_CUMULATIVE = 3;

  public static final int ALL_SUBPAGES = 0xFF;

  static final Layout SENSE_CDB = new Layout("LOG SENSE", 10).including(SHARED);
  public static final Field POINTER = SENSE_CDB.bytes("PARAMETER POINTER", 5, 6);
  public static final Field ALLOCATION = SENSE_CDB.bytes(Cdb.ALLOCATION_LENGTH, 7, 8);

  static final Layout SELECT_CDB = new Layout("LOG SELECT", 10).including(SHARED);
  public static final Field LIST_LENGTH = SELECT_CDB.bytes(Cdb.PARAMETER_LIST_LENGTH, 7, 8);

  private static final Layout HEADER = new Layout("log page", 4);
  private static final Flag NOT_SAVED = HEADER.bit("DS", 0, 7);
  private static final Flag SUBPAGE_FORMAT = HEADER.bit("SPF", 0, 6);
  public static final Field PAGE_CODE = HEADER.bits("PAGE CODE", 0, 5, 0);
  private static final Field SUBPAGE_CODE = HEADER.oneByte("SUBPAGE CODE", 1);
  private static final Field PAGE_LENGTH = HEADER.bytes("PAGE LENGTH", 2, 3);

  public static final Layout PARAMETER = new Layout("log parameter", 4);
  public static final Field PARAMETER_CODE = PARAMETER.bytes("PARAMETER CODE", 0, 1);
  private static final Field FORMAT = PARAMETER.bits("FORMAT AND LINKING", 2, 1, 0);
  public static final Field PARAMETER_LENGTH = PARAMETER.oneByte("PARAMETER LENGTH", 3);

  // Two values of FORMAT AND LINKING.
  private static final int UNBOUNDED_COUNTER = 2;
  private static final int BINARY_LIST = 3;

  private Logs() {}

  public static byte[] counter(int code, long value) {
    byte[] parameter = Bytes.concat(PARAMETER.allocate(), Longs.toByteArray(value));
    return withHeader(parameter, code, UNBOUNDED_COUNTER);
  }

  /** Sets the header of a parameter that holds fields, and returns the parameter. */
  public static byte[] list(int code, byte[] parameter) {
    return withHeader(parameter, code, BINARY_LIST);
  }

  /** A parameter as a value of PC asks for it. The thresholds and defaults of counters are zero. */
  public static byte[] withValues(byte[] parameter, int values) {
    return values == CUMULATIVE || FORMAT.get(parameter) != UNBOUNDED_COUNTER
        ? parameter
        : counter(PARAMETER_CODE.get(parameter), 0);
  }

  /** A page that is never saved. */
  public static byte[] page(int code, int subpage, byte[] body) {
    byte[] page = Bytes.concat(HEADER.allocate(), body);
    NOT_SAVED.set(page, true);
    SUBPAGE_FORMAT.set(page, subpage != 0);
    PAGE_CODE.set(page, code);
    SUBPAGE_CODE.set(page, subpage);
    PAGE_LENGTH.set(page, body.length);
    return page;
  }

  private static byte[] withHeader(byte[] parameter, int code, int format) {
    PARAMETER_CODE.set(parameter, code);
    FORMAT.set(parameter, format);
    PARAMETER_LENGTH.set(parameter, parameter.length - PARAMETER_LENGTH.end());
    return parameter;
  }
}
