package org.sassim.transport.scsi.layout;

import com.google.common.collect.ImmutableList;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDB and the data of REPORT SUPPORTED TASK MANAGEMENT FUNCTIONS (SPC-4). */
public final class SupportedFunctions {
  static final Layout CDB = new Layout("REPORT SUPPORTED TASK MANAGEMENT FUNCTIONS", 12);
  public static final Flag EXTENDED = CDB.bit("REPD", 2, 7);
  public static final Field ALLOCATION = CDB.bytes(Cdb.ALLOCATION_LENGTH, 6, 9);

  public static final Layout BASIC = new Layout("supported task management functions", 4);
  private static final ImmutableList<Flag> OF_SAS =
      ImmutableList.of(
          BASIC.bit("ATS", 0, 7),
          BASIC.bit("ATSS", 0, 6),
          BASIC.bit("CACAS", 0, 5),
          BASIC.bit("CTSS", 0, 4),
          BASIC.bit("LURS", 0, 3),
          BASIC.bit("QTS", 0, 2),
          BASIC.bit("QAES", 1, 2),
          BASIC.bit("QTSS", 1, 1),
          BASIC.bit("ITNRS", 1, 0));
  private static final Field LENGTH = BASIC.oneByte("ADDITIONAL DATA LENGTH", 3);

  /** The extended data goes on with timeouts, which zeros leave unreported. */
  private static final int EXTENDED_LENGTH = 16;

  private SupportedFunctions() {}

  /** Of a logical unit that has all nine functions of SAS-2. */
  public static byte[] all(boolean extended) {
    byte[] data = new byte[extended ? EXTENDED_LENGTH : BASIC.length()];
    OF_SAS.forEach(function -> function.set(data, true));
    LENGTH.set(data, data.length - LENGTH.end());
    return data;
  }
}
