package org.sassim.domain.scsi.disk;

import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Replies;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** READ CAPACITY (10) and (16) (SBC-3). */
final class ReadCapacity {
  private static final int SERVICE_ACTION_CODE = 0x10;

  private static final Layout CDB_10 = new Layout("READ CAPACITY (10)", 10);
  private static final Flag PARTIAL_10 = CDB_10.bit("PMI", 8, 0);
  private static final Layout DATA_10 = new Layout("READ CAPACITY (10) data", 8);
  private static final Field LAST_BLOCK_10 = DATA_10.bytes("RETURNED LOGICAL BLOCK ADDRESS", 0, 3);
  private static final Field BLOCK_SIZE_10 = DATA_10.bytes("LOGICAL BLOCK LENGTH IN BYTES", 4, 7);

  private static final Layout CDB_16 = new Layout("READ CAPACITY (16)", 16);
  private static final Field SERVICE_ACTION = CDB_16.bits("SERVICE ACTION", 1, 4, 0);
  private static final Field ALLOCATION = CDB_16.bytes("ALLOCATION LENGTH", 10, 13);
  private static final Flag PARTIAL_16 = CDB_16.bit("PMI", 14, 0);
  private static final Layout DATA_16 = new Layout("READ CAPACITY (16) data", 32);
  private static final Field LAST_BLOCK_16 = DATA_16.bytes("RETURNED LOGICAL BLOCK ADDRESS", 0, 7);
  private static final Field BLOCK_SIZE_16 = DATA_16.bytes("LOGICAL BLOCK LENGTH IN BYTES", 8, 11);

  /** A last block beyond 32 bits reads as all ones, which sends a driver to the long form. */
  static void answer10(ScsiTask task, Medium medium) {
    if (acceptsAddress(task, BlockCdb.SIZE_10.address(), PARTIAL_10)) {
      byte[] data = DATA_10.allocate();
      LAST_BLOCK_10.set(data, Math.min(medium.blocks() - 1, LAST_BLOCK_10.max()));
      BLOCK_SIZE_10.set(data, medium.blockSize());
      task.reply(data);
    }
  }

  static void answer16(ScsiTask task, Medium medium) {
    if (SERVICE_ACTION.get(task.cdb()) != SERVICE_ACTION_CODE) {
      task.fail(Senses.inCdb(SERVICE_ACTION));
    } else if (acceptsAddress(task, BlockCdb.SIZE_16.address(), PARTIAL_16)) {
      byte[] data = DATA_16.allocate();
      LAST_BLOCK_16.set(data, medium.blocks() - 1);
      BLOCK_SIZE_16.set(data, medium.blockSize());
      Replies.send(task, data, ALLOCATION);
    }
  }

  /** Refuses an address that comes without the PMI bit. */
  private static boolean acceptsAddress(ScsiTask task, Field address, Flag partial) {
    byte[] cdb = task.cdb();
    boolean accepted = partial.get(cdb) || address.getLong(cdb) == 0;
    if (!accepted) {
      task.fail(Senses.inCdb(address));
    }
    return accepted;
  }

  private ReadCapacity() {}
}
