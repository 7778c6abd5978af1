package org.sassim.transport.scsi.layout;

import com.google.common.primitives.UnsignedLongs;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDB and the data of READ CAPACITY (10) or (16) (SBC-3). */
public record ReadCapacity(
    Layout cdb, Field address, Flag partial, Layout data, Field lastBlock, Field blockSize) {
  private static final Layout CDB_10 = new Layout("READ CAPACITY (10)", 10);
  private static final Layout DATA_10 = new Layout("READ CAPACITY (10) data", 8);
  public static final ReadCapacity SHORT =
      new ReadCapacity(
          CDB_10,
          CDB_10.add(BlockCdb.SIZE_10.address()),
          CDB_10.bit("PMI", 8, 0),
          DATA_10,
          DATA_10.bytes("RETURNED LOGICAL BLOCK ADDRESS", 0, 3),
          DATA_10.bytes("LOGICAL BLOCK LENGTH IN BYTES", 4, 7));

  private static final Layout CDB_16 = new Layout("READ CAPACITY (16)", 16);
  private static final Layout DATA_16 = new Layout("READ CAPACITY (16) data", 32);
  public static final ReadCapacity LONG =
      new ReadCapacity(
          CDB_16,
          CDB_16.add(BlockCdb.SIZE_16.address()),
          CDB_16.bit("PMI", 14, 0),
          DATA_16,
          DATA_16.bytes("RETURNED LOGICAL BLOCK ADDRESS", 0, 7),
          DATA_16.bytes("LOGICAL BLOCK LENGTH IN BYTES", 8, 11));

  /** Only the long CDB has it. */
  public static final Field ALLOCATION = CDB_16.bytes(Cdb.ALLOCATION_LENGTH, 10, 13);

  /** The form of a READ CAPACITY command. */
  public static ReadCapacity of(byte[] cdb) {
    return Cdb.lengthOf(Cdb.OPERATION_CODE.get(cdb)) == CDB_10.length() ? SHORT : LONG;
  }

  /**
   * As much data as a CDB of this form asks for. A last block that does not fit reads as all ones,
   * which sends a driver to the long form.
   */
  public byte[] dataFor(byte[] request, long blocks, long bytesInBlock) {
    byte[] bytes = data.allocate();
    lastBlock.set(bytes, UnsignedLongs.min(blocks - 1, lastBlock.max()));
    blockSize.set(bytes, bytesInBlock);
    return equals(SHORT) ? bytes : Cdb.allocated(bytes, request, ALLOCATION);
  }
}
