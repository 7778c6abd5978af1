package org.sassim.domain.scsi.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.server.Senses;

/**
 * The commands that use ranges of blocks. They run side by side, except that one waits for earlier
 * ones with which it shares a block that either writes: the restricted reordering of SPC-4.
 */
final class MediaAccess {
  private final List<RangeAccess> accesses = new ArrayList<>();

  /** The most blocks that one command reads or writes. */
  static int longestTransfer(Medium medium) {
    return Integer.MAX_VALUE / medium.blockSize();
  }

  /** Checks the range in a command's CDB, and does its work when its turn has come. */
  static void execute(
      ScsiTask task, DiskServer disk, RangeAccess.Kind kind, Consumer<RangeAccess> work) {
    if (disk.isNotReadyFor(task)) {
      return;
    }
    Medium medium = disk.blocks();
    byte[] cdb = task.cdb();
    BlockCdb format = BlockCdb.of(cdb);
    long block = format.address().getLong(cdb);
    long blocks = format.blocks(cdb);
    if (BlockCdb.PROTECT.get(cdb) != 0) {
      task.fail(Senses.inCdb(BlockCdb.PROTECT));
    } else if (!medium.holds(block, blocks)) {
      task.fail(Senses.illegalRequest(AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE));
    } else if (kind == RangeAccess.Kind.CACHE) {
      long count = blocks == 0 ? medium.blocks() - block : blocks;
      disk.accesses().admit(new RangeAccess(disk, task, kind, block, count, work));
    } else if (blocks > longestTransfer(medium)) {
      task.fail(Senses.inCdb(format.length()));
    } else if (kind == RangeAccess.Kind.WRITE && disk.isProtectedFrom(task)) {
      return;
    } else if (blocks == 0) {
      task.complete();
    } else {
      disk.accesses().admit(new RangeAccess(disk, task, kind, block, blocks, work));
    }
  }

  boolean isInUse() {
    accesses.removeIf(access -> access.task().hasEnded());
    return !accesses.isEmpty();
  }

  void admit(RangeAccess access) {
    accesses.removeIf(earlier -> earlier.task().hasEnded());
    accesses.add(access);
    awaitTurn(access);
  }

  private void awaitTurn(RangeAccess access) {
    ScsiTask task = access.task();
    if (task.hasEnded()) {
      return;
    }
    // Waiting for the latest one first wakes a long queue for one block only one at a time.
    for (int i = accesses.lastIndexOf(access) - 1; i >= 0; i--) {
      RangeAccess earlier = accesses.get(i);
      if (earlier.conflictsWith(access) && !earlier.task().hasEnded()) {
        earlier.task().ended().onSuccess(ended -> awaitTurn(access));
        return;
      }
    }
    long latency = access.medium().latency();
    if (latency == 0 || access.kind() == RangeAccess.Kind.CACHE) {
      access.work().accept(access);
    } else {
      task.delay(Ticks.toDuration(latency)).onSuccess(passed -> access.work().accept(access));
    }
  }
}
