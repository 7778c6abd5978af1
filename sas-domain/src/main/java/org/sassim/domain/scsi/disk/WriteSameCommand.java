package org.sassim.domain.scsi.disk;

import com.google.common.primitives.Bytes;
import java.util.Collections;
import java.util.Optional;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.link.layout.Flag;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.layout.BlockCdb;
import org.sassim.transport.scsi.layout.WriteSame;
import org.sassim.transport.scsi.server.Senses;

/** WRITE SAME (SBC-3), which goes past the write cache. */
final class WriteSameCommand {
  /** Copies take memory like any other data, so it writes no more than a WRITE can bring. */
  static int mostBlocks(Medium medium) {
    return ScsiRequest.MAX_DATA_LENGTH / medium.blockSize();
  }

  static void execute(ScsiTask task, DiskServer disk) {
    byte[] cdb = task.cdb();
    BlockCdb form = BlockCdb.of(cdb);
    Optional<Flag> variant = WriteSame.VARIANTS.stream().filter(bit -> bit.get(cdb)).findFirst();
    if (variant.isPresent()) {
      task.fail(Senses.inCdb(variant.get()));
    } else if (form.blocks(cdb) == 0 || form.blocks(cdb) > mostBlocks(disk.blocks())) {
      task.fail(Senses.inCdb(form.length()));
    } else {
      MediaAccess.execute(
          task,
          disk,
          RangeAccess.Kind.WRITE,
          access ->
              TaskServices.withLastData(
                  task, disk.blocks().blockSize(), pattern -> fill(access, pattern)));
    }
  }

  private static void fill(RangeAccess access, byte[] pattern) {
    byte[] copies =
        Bytes.concat(Collections.nCopies(access.nextPiece(0), pattern).toArray(byte[][]::new));
    for (long done = 0; done < access.blocks(); done += access.nextPiece(done)) {
      if (!WriteCommand.prepare(access, access.block() + done, copies, access.nextPiece(done))) {
        return;
      }
      access.medium().write(access.block() + done, copies, 0, access.nextPiece(done));
    }
    access.afterWriting(access.task()::complete);
  }

  private WriteSameCommand() {}
}
