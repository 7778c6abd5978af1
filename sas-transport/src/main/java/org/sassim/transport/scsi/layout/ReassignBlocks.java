package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDB and the parameter list of REASSIGN BLOCKS (SBC-3). */
public final class ReassignBlocks {
  static final Layout CDB = new Layout("REASSIGN BLOCKS", 6);
  private static final Flag LONG_ADDRESSES = CDB.bit("LONGLBA", 1, 1);
  private static final Flag LONG_LIST = CDB.bit("LONGLIST", 1, 0);

  public static final int HEADER_LENGTH = 4;
  private static final Field SHORT_LENGTH =
      new Layout("short header", HEADER_LENGTH).bytes("DEFECT LIST LENGTH", 2, 3);
  private static final Field LONG_LENGTH =
      new Layout("long header", HEADER_LENGTH).bytes(SHORT_LENGTH.name(), 0, 3);

  private ReassignBlocks() {}

  /** The field with which the header ends. */
  public static Field listLength(byte[] cdb) {
    return LONG_LIST.get(cdb) ? LONG_LENGTH : SHORT_LENGTH;
  }

  public static DefectFormat format(byte[] cdb) {
    return LONG_ADDRESSES.get(cdb) ? DefectFormat.LONG_BLOCK : DefectFormat.SHORT_BLOCK;
  }
}
