package org.sassim.domain.scsi.disk;

import java.util.Arrays;
import java.util.function.Consumer;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.Verify;
import org.sassim.transport.scsi.server.Senses;

/** VERIFY, and WRITE AND VERIFY (SBC-3). Both judge what is on the media, not in the cache. */
final class VerifyCommands {
  static void verify(ScsiTask task, DiskServer disk) {
    execute(
        task,
        disk,
        RangeAccess.Kind.READ,
        access -> disk.backEnd().flush(() -> access.afterReading(() -> check(access))));
  }

  /** What has just been written always reads back the same, so BYTCHK makes no difference. */
  static void writeAndVerify(ScsiTask task, DiskServer disk) {
    execute(
        task,
        disk,
        RangeAccess.Kind.WRITE,
        access -> WriteCommand.writeThrough(access, () -> access.afterReading(() -> end(access))));
  }

  private static void execute(
      ScsiTask task, DiskServer disk, RangeAccess.Kind kind, Consumer<RangeAccess> work) {
    if (Verify.BYTE_CHECK.get(task.cdb()) > Verify.COMPARE) {
      task.fail(Senses.inCdb(Verify.BYTE_CHECK));
    } else {
      MediaAccess.execute(task, disk, kind, work);
    }
  }

  private static void check(RangeAccess access) {
    if (access.task().hasEnded()) {
      return;
    }
    if (Verify.BYTE_CHECK.get(access.task().cdb()) == Verify.COMPARE && isReadable(access)) {
      compare(access, 0);
    } else {
      end(access);
    }
  }

  private static boolean isReadable(RangeAccess access) {
    return access.medium().firstBadBlock(access.block(), access.blocks()) == Medium.NO_BLOCK;
  }

  private static void compare(RangeAccess access, long compared) {
    int blockSize = access.medium().blockSize();
    int now = access.nextPiece(compared);
    boolean isLast = compared + now == access.blocks();
    TaskServices.receiveData(access.task(), now * blockSize, isLast)
        .onSuccess(
            expected -> {
              byte[] stored = new byte[expected.length];
              access.medium().read(access.block() + compared, 0, stored, 0, stored.length);
              int unequal = Arrays.mismatch(stored, expected);
              if (unequal >= 0) {
                access.fail(
                    SenseKey.MISCOMPARE,
                    AdditionalSense.MISCOMPARE_DURING_VERIFY_OPERATION,
                    compared * blockSize + unequal);
              } else if (isLast) {
                end(access);
              } else {
                compare(access, compared + now);
              }
            });
  }

  private static void end(RangeAccess access) {
    long bad = access.medium().firstBadBlock(access.block(), access.blocks());
    access.endRead(access.disk().traffic().verifications(), bad);
  }

  private VerifyCommands() {}
}
