package org.sassim.domain.scsi.disk;

import org.sassim.domain.scsi.ScsiTask;
import org.sassim.transport.scsi.layout.BlockCdb;

/** SYNCHRONIZE CACHE and PRE-FETCH (SBC-3). */
final class CacheCommands {
  static void synchronize(ScsiTask task, DiskServer disk) {
    MediaAccess.execute(task, disk, RangeAccess.Kind.CACHE, CacheCommands::flush);
  }

  /** There is no read cache, and GOOD in place of CONDITION MET says that the blocks do not fit. */
  static void preFetch(ScsiTask task, DiskServer disk) {
    MediaAccess.execute(task, disk, RangeAccess.Kind.CACHE, access -> task.complete());
  }

  private static void flush(RangeAccess access) {
    ScsiTask task = access.task();
    if (BlockCdb.IMMEDIATE.get(task.cdb())) {
      access.disk().backEnd().flush(() -> {});
      task.complete();
    } else {
      access.disk().backEnd().flush(task::complete);
    }
  }

  private CacheCommands() {}
}
