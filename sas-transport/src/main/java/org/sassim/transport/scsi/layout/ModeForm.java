package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/**
 * Where the 6-byte or the 10-byte MODE SENSE and MODE SELECT have their fields (SPC-4).
 *
 * @param allocation that of MODE SENSE; MODE SELECT has its {@link #listLength} in the same place
 * @param descriptorLength BLOCK DESCRIPTOR LENGTH, with which the mode parameter header ends
 */
public record ModeForm(
    int cdbSize, Field allocation, Field dataLength, Field deviceSpecific, Field descriptorLength) {
  private static final Layout SENSE = new Layout("MODE SENSE", 4);
  public static final Flag NO_DESCRIPTOR = SENSE.bit("DBD", 1, 3);
  public static final Field VALUES = SENSE.bits("PC", 2, 7, 6);
  public static final Field PAGE = SENSE.bits(Cdb.PAGE_CODE, 2, 5, 0);
  public static final Field SUBPAGE = SENSE.oneByte("SUBPAGE CODE", 3);

  public static final int ALL_PAGES = 0x3F;
  public static final int ALL_SUBPAGES = 0xFF;

  private static final Layout SELECT = new Layout("MODE SELECT", 2);
  public static final Flag PAGE_FORMAT = SELECT.bit("PF", 1, 4);
  public static final Flag SAVE = SELECT.bit("SP", 1, 0);

  private static final Layout CDB_6 = new Layout("6-byte mode command", 6);
  private static final Layout HEADER_6 = new Layout("mode parameter header (6)", 4);
  public static final ModeForm SHORT =
      new ModeForm(
          CDB_6.length(),
          CDB_6.oneByte(Cdb.ALLOCATION_LENGTH, 4),
          HEADER_6.oneByte("MODE DATA LENGTH", 0),
          HEADER_6.oneByte("DEVICE-SPECIFIC PARAMETER", 2),
          HEADER_6.oneByte("BLOCK DESCRIPTOR LENGTH", 3));

  private static final Layout CDB_10 = new Layout("10-byte mode command", 10);
  private static final Layout HEADER_10 = new Layout("mode parameter header (10)", 8);
  public static final ModeForm LONG =
      new ModeForm(
          CDB_10.length(),
          CDB_10.bytes(Cdb.ALLOCATION_LENGTH, 7, 8),
          HEADER_10.bytes("MODE DATA LENGTH", 0, 1),
          HEADER_10.oneByte("DEVICE-SPECIFIC PARAMETER", 3),
          HEADER_10.bytes("BLOCK DESCRIPTOR LENGTH", 6, 7));

  // Only the long MODE SENSE and the long header have these.
  public static final Flag LONG_ACCEPTED = CDB_10.bit("LLBAA", 1, 4);
  public static final Flag LONG_DESCRIPTOR = HEADER_10.bit("LONGLBA", 4, 0);

  // The bits of a disk's DEVICE-SPECIFIC PARAMETER.
  public static final int WRITE_PROTECTED = 0x80;
  public static final int DPO_AND_FUA = 0x10;

  /** The form of a MODE SENSE or MODE SELECT command. */
  public static ModeForm of(byte[] cdb) {
    return Cdb.lengthOf(Cdb.OPERATION_CODE.get(cdb)) == SHORT.cdbSize ? SHORT : LONG;
  }

  public Field listLength() {
    return new Field(
        Cdb.PARAMETER_LIST_LENGTH, allocation.firstBit(), allocation.width(), Formats.decimal());
  }

  public int headerLength() {
    return descriptorLength.end();
  }

  Layout senseCdb(String name) {
    Layout layout = new Layout(name, cdbSize).including(SENSE);
    return layout.including(equals(SHORT) ? CDB_6 : CDB_10);
  }

  Layout selectCdb(String name) {
    Layout layout = new Layout(name, cdbSize).including(SELECT);
    layout.add(listLength());
    return layout;
  }
}
