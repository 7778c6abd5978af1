package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDBs of SEND DIAGNOSTIC and RECEIVE DIAGNOSTIC RESULTS, and a page's header (SPC-4). */
public final class Diagnostics {
  static final Layout SEND_CDB = new Layout("SEND DIAGNOSTIC", 6);
  public static final Field SELF_TEST_CODE = SEND_CDB.bits("SELF-TEST CODE", 1, 7, 5);
  public static final Flag PAGE_FORMAT = SEND_CDB.bit("PF", 1, 4);
  public static final Flag SELF_TEST = SEND_CDB.bit("SELFTEST", 1, 2);
  public static final Field LIST_LENGTH = SEND_CDB.bytes(Cdb.PARAMETER_LIST_LENGTH, 3, 4);

  // The values of SELF-TEST CODE.
  public static final int BACKGROUND_SHORT = 1;
  public static final int BACKGROUND_EXTENDED = 2;
  public static final int ABORT_BACKGROUND = 4;
  public static final int FOREGROUND_SHORT = 5;
  public static final int FOREGROUND_EXTENDED = 6;

  static final Layout RECEIVE_CDB = new Layout("RECEIVE DIAGNOSTIC RESULTS", 6);
  public static final Flag PAGE_VALID = RECEIVE_CDB.bit("PCV", 1, 0);
  public static final Field PAGE = RECEIVE_CDB.oneByte(Cdb.PAGE_CODE, 2);
  public static final Field ALLOCATION = RECEIVE_CDB.bytes(Cdb.ALLOCATION_LENGTH, 3, 4);

  public static final Layout HEADER = new Layout("diagnostic page", 4);
  public static final Field PAGE_CODE = HEADER.oneByte("PAGE CODE", 0);
  public static final Field PAGE_LENGTH = HEADER.bytes("PAGE LENGTH", 2, 3);

  private Diagnostics() {}
}
