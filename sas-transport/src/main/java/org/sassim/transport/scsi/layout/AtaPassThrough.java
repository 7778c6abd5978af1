package org.sassim.transport.scsi.layout;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.List;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/**
 * The CDBs of ATA PASS-THROUGH (12) and (16), and the sense data descriptor with its result
 * (SAT-2). Where a register has two bytes, the first counts only with EXTEND.
 *
 * @param lba LBA LOW, MID and HIGH
 */
public record AtaPassThrough(
    Field features, Field count, ImmutableList<Field> lba, Field device, Field command) {
  private static final Layout SHARED = new Layout("ATA PASS-THROUGH", 3);
  public static final Field PROTOCOL = SHARED.bits("PROTOCOL", 1, 4, 1);
  public static final Flag CHECK_CONDITION = SHARED.bit("CK_COND", 2, 5);
  public static final Flag LOGICAL_BLOCKS = SHARED.bit("T_TYPE", 2, 4);
  public static final Flag TO_HOST = SHARED.bit("T_DIR", 2, 3);
  public static final Flag IN_BLOCKS = SHARED.bit("BYTE_BLOCK", 2, 2);
  public static final Field LENGTH_IS_IN = SHARED.bits("T_LENGTH", 2, 1, 0);

  // The values of T_LENGTH, but for the one that leaves the length to the transport.
  public static final int NO_DATA = 0;
  public static final int IN_FEATURES = 1;
  public static final int IN_COUNT = 2;

  /** The PROTOCOL that stands for SRST. */
  public static final int SOFT_RESET = 1;

  /** Non-data, PIO in and out, DMA, Ultra DMA in and out, and FPDMA. */
  public static final ImmutableSet<Integer> COMMAND_PROTOCOLS =
      ImmutableSet.of(3, 4, 5, 6, 10, 11, 12);

  static final Layout CDB_12 = new Layout("ATA PASS-THROUGH (12)", 12).including(SHARED);
  private static final AtaPassThrough SHORT =
      new AtaPassThrough(
          CDB_12.oneByte("FEATURES", 3),
          CDB_12.oneByte("SECTOR_COUNT", 4),
          lbaAt(CDB_12, 5, 1),
          CDB_12.oneByte("DEVICE", 8),
          CDB_12.oneByte("COMMAND", 9));

  static final Layout CDB_16 = new Layout("ATA PASS-THROUGH (16)", 16).including(SHARED);
  private static final Flag EXTEND = CDB_16.bit("EXTEND", 1, 0);
  private static final AtaPassThrough LONG =
      new AtaPassThrough(
          CDB_16.bytes("FEATURES", 3, 4),
          CDB_16.bytes("SECTOR_COUNT", 5, 6),
          lbaAt(CDB_16, 7, 2),
          CDB_16.oneByte("DEVICE", 13),
          CDB_16.oneByte("COMMAND", 14));

  private static final int STATUS_RETURN_TYPE = 0x09;
  private static final Layout RETURN =
      new Layout("ATA Status Return descriptor", 14).including(SenseData.DESCRIPTOR);
  private static final Flag RETURNED_EXTEND = RETURN.bit("EXTEND", 2, 0);
  public static final Field RETURNED_ERROR = RETURN.oneByte("ERROR", 3);
  private static final Field RETURNED_COUNT = RETURN.bytes("SECTOR_COUNT", 4, 5);
  private static final ImmutableList<Field> RETURNED_LBA = lbaAt(RETURN, 6, 2);
  public static final Field RETURNED_DEVICE = RETURN.oneByte("DEVICE", 12);
  public static final Field RETURNED_STATUS = RETURN.oneByte("STATUS", 13);

  /** The first bytes of the three LBA registers hold the address from this bit up. */
  private static final int HIGH_LBA_SHIFT = 24;

  /** The form of an ATA PASS-THROUGH command. */
  public static AtaPassThrough of(byte[] cdb) {
    return Cdb.lengthOf(Cdb.OPERATION_CODE.get(cdb)) == CDB_12.length() ? SHORT : LONG;
  }

  /** The value of a register in a CDB of this form. */
  public int valueOf(Field register, byte[] cdb) {
    return register.get(cdb) & mask(cdb);
  }

  /** The address that the three LBA registers make. */
  public long address(byte[] cdb) {
    long address = 0;
    for (int index = 0; index < lba.size(); index++) {
      long pair = valueOf(lba.get(index), cdb);
      address |= ((pair & 0xFF) | (pair >>> Byte.SIZE << HIGH_LBA_SHIFT)) << (Byte.SIZE * index);
    }
    return address;
  }

  /** The descriptor that answers a CDB of this form, without its ERROR, DEVICE and STATUS. */
  public byte[] statusReturn(byte[] cdb, int returnedCount, long returnedAddress) {
    byte[] descriptor = SenseData.newDescriptor(RETURN, STATUS_RETURN_TYPE);
    RETURNED_EXTEND.set(descriptor, isExtended(cdb));
    RETURNED_COUNT.set(descriptor, returnedCount & mask(cdb));
    for (int index = 0; index < RETURNED_LBA.size(); index++) {
      long rest = returnedAddress >>> (Byte.SIZE * index);
      long pair = (rest >>> HIGH_LBA_SHIFT << Byte.SIZE) | (rest & 0xFF);
      RETURNED_LBA.get(index).set(descriptor, pair & mask(cdb));
    }
    return descriptor;
  }

  private boolean isExtended(byte[] cdb) {
    return equals(LONG) && EXTEND.get(cdb);
  }

  private int mask(byte[] cdb) {
    return isExtended(cdb) ? 0xFFFF : 0xFF;
  }

  private static ImmutableList<Field> lbaAt(Layout layout, int firstByte, int bytesEach) {
    ImmutableList.Builder<Field> registers = ImmutableList.builder();
    int at = firstByte;
    for (String name : List.of("LBA_LOW", "LBA_MID", "LBA_HIGH")) {
      registers.add(layout.bytes(name, at, at + bytesEach - 1));
      at += bytesEach;
    }
    return registers.build();
  }
}
