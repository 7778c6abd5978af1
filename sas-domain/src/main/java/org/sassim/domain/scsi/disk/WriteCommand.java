package org.sassim.domain.scsi.disk;

import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.health.ErrorCounters;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.SenseKey;

/** WRITE (SBC-3), and the steps of it that other commands share. */
final class WriteCommand {
  static void execute(ScsiTask task, DiskServer disk) {
    MediaAccess.execute(task, disk, RangeAccess.Kind.WRITE, WriteCommand::start);
  }

  /**
   * Fetches the write data and stores it past the cache, and calls back when it is on the media.
   */
  static void writeThrough(RangeAccess access, Runnable then) {
    write(access, 0, /* isCached= */ false, then);
  }

  /**
   * Counts the blocks that are about to be stored, and reassigns the bad ones. Without AWRE it
   * stores those before the first bad one, ends the command, and returns false.
   */
  static boolean prepare(RangeAccess access, long block, byte[] data, int count) {
    Medium medium = access.medium();
    ErrorCounters counters = access.disk().traffic().writes();
    long bad = medium.firstBadBlock(block, count);
    if (bad != Medium.NO_BLOCK && !access.disk().health().pages().reassignsOnWrite()) {
      medium.write(block, data, 0, (int) (bad - block));
      counters.processed((bad - block) * medium.blockSize());
      counters.failed();
      access.fail(SenseKey.MEDIUM_ERROR, AdditionalSense.WRITE_ERROR, bad);
      return false;
    }
    for (; bad != Medium.NO_BLOCK; bad = medium.firstBadBlock(bad + 1, block + count - bad - 1)) {
      access.disk().health().grownDefects().add(bad);
      counters.reassigned();
    }
    counters.processed((long) count * medium.blockSize());
    return true;
  }

  private static void start(RangeAccess access) {
    boolean isCached = access.disk().cachesWrites() && !access.forcesUnitAccess();
    write(access, 0, isCached, access.task()::complete);
  }

  private static void write(RangeAccess access, long written, boolean isCached, Runnable then) {
    long block = access.block() + written;
    int now = access.nextPiece(written);
    boolean isLast = written + now == access.blocks();
    Runnable goOn = isLast ? then : () -> write(access, written + now, isCached, then);
    TaskServices.receiveData(access.task(), now * access.medium().blockSize(), isLast)
        .onSuccess(
            data -> {
              if (access.task().hasEnded() || !prepare(access, block, data, now)) {
                return;
              }
              if (isCached) {
                access.disk().backEnd().writeToCache(block, data, now, goOn);
                return;
              }
              access.medium().write(block, data, 0, now);
              if (isLast) {
                access.afterWriting(goOn);
              } else {
                goOn.run();
              }
            });
  }

  private WriteCommand() {}
}
