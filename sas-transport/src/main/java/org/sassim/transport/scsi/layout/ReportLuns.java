package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The CDB and the data of REPORT LUNS (SPC-4). */
public final class ReportLuns {
  static final Layout CDB = new Layout("REPORT LUNS", 12);
  public static final Field SELECT_REPORT = CDB.oneByte("SELECT REPORT", 2);
  public static final Field ALLOCATION = CDB.bytes(Cdb.ALLOCATION_LENGTH, 6, 9);

  // Two values of SELECT REPORT. Zero asks for all but the well known logical units.
  public static final int WELL_KNOWN_UNITS = 1;
  public static final int ALL_UNITS = 2;

  private static final Layout HEADER = new Layout("REPORT LUNS data", 8);
  private static final Field LIST_LENGTH = HEADER.bytes("LUN LIST LENGTH", 0, 3);

  private static final Layout ENTRY = new Layout("LUN list entry", 8);
  private static final Field LUN = ENTRY.bytes("LUN", 0, 7);

  private ReportLuns() {}

  /** The size of the data that lists so many logical units. */
  public static int length(int units) {
    return HEADER.length() + units * ENTRY.length();
  }

  public static byte[] data(long... luns) {
    byte[] data = new byte[length(luns.length)];
    LIST_LENGTH.set(data, data.length - HEADER.length());
    for (int index = 0; index < luns.length; index++) {
      LUN.set(data, length(index), luns[index]);
    }
    return data;
  }
}
