package org.sassim.domain.scsi.disk;

import com.google.common.primitives.Bytes;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.link.layout.Field;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.layout.DefectFormat;
import org.sassim.transport.scsi.layout.ReadDefectData;
import org.sassim.transport.scsi.layout.ReassignBlocks;
import org.sassim.transport.scsi.server.Senses;

/** REASSIGN BLOCKS and READ DEFECT DATA (SBC-3). A disk has grown defects, but no primary ones. */
final class DefectCommands {
  private static final int LONGEST_LIST = 1 << 20;

  static void reassign(ScsiTask task, DiskServer disk) {
    if (disk.isNotReadyFor(task) || disk.isProtectedFrom(task)) {
      return;
    }
    Field length = ReassignBlocks.listLength(task.cdb());
    DefectFormat format = ReassignBlocks.format(task.cdb());
    task.receiveData(length.end())
        .onSuccess(
            header ->
                withBlocks(task, header, length, format, blocks -> reassign(task, disk, blocks)));
  }

  static void report(ScsiTask task, DiskServer disk) {
    byte[] cdb = task.cdb();
    ReadDefectData form = ReadDefectData.of(cdb);
    DefectFormat asked = DefectFormat.ofCode(form.format().get(cdb)).orElse(null);
    if (asked == null) {
      task.fail(Senses.inCdb(form.format()));
      return;
    }
    Collection<Long> blocks = form.grown().get(cdb) ? disk.health().grownDefects() : List.of();
    DefectFormat used = blocks.stream().allMatch(asked::holds) ? asked : DefectFormat.LONG_BLOCK;
    byte[] list =
        Bytes.concat(
            blocks.stream()
                .skip(form.skipped(cdb))
                .map(block -> used.describe(block, disk.blocks().blockSize()))
                .toArray(byte[][]::new));
    if (list.length > form.listLength().max()) {
      task.fail(Senses.inCdb(form.allocation()));
    } else {
      task.reply(form.dataFor(cdb, used, list));
    }
  }

  /** Fetches the defect list that a header announces, and acts on its addresses. */
  static void withBlocks(
      ScsiTask task, byte[] header, Field length, DefectFormat format, Consumer<long[]> action) {
    long bytes = length.getLong(header);
    if (bytes > LONGEST_LIST || bytes % format.length() != 0) {
      task.fail(Senses.inList(length, 0));
    } else {
      TaskServices.withLastData(task, (int) bytes, list -> action.accept(format.blocksIn(list)));
    }
  }

  /** Gives a block a spare place. What cannot be read is lost, and zeros take its place. */
  static void moveToSpare(DiskServer disk, long block) {
    Medium medium = disk.blocks();
    disk.health().grownDefects().add(block);
    if (medium.firstBadBlock(block, 1) != Medium.NO_BLOCK) {
      medium.write(block, new byte[medium.blockSize()], 0, 1);
    }
  }

  private static void reassign(ScsiTask task, DiskServer disk, long[] blocks) {
    if (Arrays.stream(blocks).allMatch(block -> disk.blocks().holds(block, 1))) {
      Arrays.stream(blocks).forEach(block -> moveToSpare(disk, block));
      task.complete();
    } else {
      task.fail(Senses.illegalRequest(AdditionalSense.LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE));
    }
  }

  private DefectCommands() {}
}
