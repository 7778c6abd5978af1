package org.sassim.transport.scsi.layout;

import com.google.common.collect.ImmutableList;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDB and the parameter list header of FORMAT UNIT (SBC-3). */
public final class FormatUnit {
  static final Layout CDB = new Layout("FORMAT UNIT", 6);
  public static final Field PROTECTION = CDB.bits("FMTPINFO", 1, 7, 6);
  private static final Flag LONG_LIST = CDB.bit("LONGLIST", 1, 5);
  public static final Flag HAS_LIST = CDB.bit("FMTDATA", 1, 4);
  public static final Flag COMPLETE_LIST = CDB.bit("CMPLST", 1, 3);
  public static final Field FORMAT = CDB.bits("DEFECT LIST FORMAT", 1, 2, 0);

  private static final Layout HEADER = new Layout("FORMAT UNIT parameter list header", 2);
  public static final Field PROTECTION_USAGE = HEADER.bits("PROTECTION FIELD USAGE", 0, 2, 0);
  public static final Flag OPTIONS_VALID = HEADER.bit("FOV", 1, 7);
  public static final Flag NO_CERTIFICATION = HEADER.bit("DCRT", 1, 5);
  public static final Flag HAS_PATTERN = HEADER.bit("IP", 1, 3);
  public static final Flag IMMEDIATE = HEADER.bit("IMMED", 1, 1);

  /** The bits that may be set only beside FOV. */
  public static final ImmutableList<Flag> OPTIONS =
      ImmutableList.of(
          HEADER.bit("DPRY", 1, 6), NO_CERTIFICATION, HEADER.bit("STPF", 1, 4), HAS_PATTERN);

  private static final Field SHORT_LENGTH =
      new Layout(HEADER.name(), 4).bytes("DEFECT LIST LENGTH", 2, 3);
  private static final Field LONG_LENGTH =
      new Layout(HEADER.name(), 8).bytes(SHORT_LENGTH.name(), 4, 7);

  private FormatUnit() {}

  /** The field with which the header ends. */
  public static Field listLength(byte[] cdb) {
    return LONG_LIST.get(cdb) ? LONG_LENGTH : SHORT_LENGTH;
  }
}
