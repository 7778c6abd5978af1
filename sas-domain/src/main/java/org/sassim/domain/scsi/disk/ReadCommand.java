package org.sassim.domain.scsi.disk;

import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.FrameSource;

/** READ (SBC-3). */
final class ReadCommand {
  static void execute(ScsiTask task, DiskServer disk) {
    MediaAccess.execute(task, disk, RangeAccess.Kind.READ, ReadCommand::start);
  }

  private static void start(RangeAccess access) {
    Runnable send = () -> send(access);
    if (access.medium().settings().hasWriteCache() && access.forcesUnitAccess()) {
      access.disk().backEnd().flush(() -> access.afterReading(send));
    } else {
      access.afterReading(send);
    }
  }

  /** Sends the blocks up to the first bad one, each frame straight from the medium if it can. */
  private static void send(RangeAccess access) {
    Medium medium = access.medium();
    long block = access.block();
    long bad = medium.firstBadBlock(block, access.blocks());
    long readable = bad == Medium.NO_BLOCK ? access.blocks() : bad - block;
    ScsiTask.DataSource ahead =
        (offset, into, at, length) -> medium.read(block, offset, into, at, length);
    // Reading an image file can fail, which must not happen inside the transport layer.
    ScsiTask.DataSource source = medium.hasImage() ? ahead : (FrameSource) ahead::copy;
    access
        .task()
        .sendData((int) readable * medium.blockSize(), source)
        .onSuccess(sent -> access.endRead(access.disk().traffic().reads(), bad));
  }

  private ReadCommand() {}
}
