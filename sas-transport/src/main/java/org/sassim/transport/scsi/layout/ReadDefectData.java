package org.sassim.transport.scsi.layout;

import com.google.common.primitives.Bytes;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/**
 * The CDB and the header of the data of READ DEFECT DATA (10) or (12) (SBC-3).
 *
 * @param listLength DEFECT LIST LENGTH, with which the header ends
 */
public record ReadDefectData(
    Layout cdb, Flag primary, Flag grown, Field format, Field allocation, Field listLength) {
  private static final Layout HEADER = new Layout("defect list header", 2);
  private static final Flag HAS_PRIMARY = HEADER.bit("PLISTV", 1, 4);
  private static final Flag HAS_GROWN = HEADER.bit("GLISTV", 1, 3);
  private static final Field FORMAT = HEADER.bits("DEFECT LIST FORMAT", 1, 2, 0);

  private static final Layout CDB_10 = new Layout("READ DEFECT DATA (10)", 10);
  public static final ReadDefectData SHORT =
      new ReadDefectData(
          CDB_10,
          CDB_10.bit("REQ_PLIST", 2, 4),
          CDB_10.bit("REQ_GLIST", 2, 3),
          CDB_10.bits(FORMAT.name(), 2, 2, 0),
          CDB_10.bytes(Cdb.ALLOCATION_LENGTH, 7, 8),
          new Layout(HEADER.name(), 4).bytes("DEFECT LIST LENGTH", 2, 3));

  private static final Layout CDB_12 = new Layout("READ DEFECT DATA (12)", 12);
  private static final Field FIRST = CDB_12.bytes("ADDRESS DESCRIPTOR INDEX", 2, 5);
  public static final ReadDefectData LONG =
      new ReadDefectData(
          CDB_12,
          CDB_12.bit("REQ_PLIST", 1, 4),
          CDB_12.bit("REQ_GLIST", 1, 3),
          CDB_12.add(FORMAT),
          CDB_12.bytes(Cdb.ALLOCATION_LENGTH, 6, 9),
          new Layout(HEADER.name(), 8).bytes("DEFECT LIST LENGTH", 4, 7));

  /** The form of a READ DEFECT DATA command. */
  public static ReadDefectData of(byte[] cdb) {
    return Cdb.lengthOf(Cdb.OPERATION_CODE.get(cdb)) == CDB_10.length() ? SHORT : LONG;
  }

  /** How many descriptors a CDB of this form skips. */
  public long skipped(byte[] request) {
    return equals(LONG) ? FIRST.getLong(request) : 0;
  }

  /** As much data as a CDB of this form asks for. */
  public byte[] dataFor(byte[] request, DefectFormat used, byte[] descriptors) {
    byte[] data = Bytes.concat(new byte[listLength.end()], descriptors);
    HAS_PRIMARY.set(data, primary.get(request));
    HAS_GROWN.set(data, grown.get(request));
    FORMAT.set(data, used.code());
    listLength.set(data, descriptors.length);
    return Cdb.allocated(data, request, allocation);
  }
}
