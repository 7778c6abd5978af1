package org.sassim.domain.scsi.disk;

import java.util.Arrays;
import java.util.Optional;
import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.layout.DefectFormat;
import org.sassim.transport.scsi.layout.FormatUnit;
import org.sassim.transport.scsi.server.Senses;

/** FORMAT UNIT (SBC-3). It keeps the capacity and the block size, and leaves zeros. */
final class FormatCommand extends MediumPass {
  private final ScsiTask task;

  /** The parameter list header; all zeros, which choose the defaults, if there is none. */
  private final byte[] header;

  private FormatCommand(ScsiTask task, DiskServer disk, byte[] header) {
    super(disk, "the end of a format");
    this.task = task;
    this.header = header;
  }

  static void execute(ScsiTask task, DiskServer disk) {
    byte[] cdb = task.cdb();
    int headerLength = FormatUnit.listLength(cdb).end();
    if (FormatUnit.PROTECTION.get(cdb) != 0) {
      task.fail(Senses.inCdb(FormatUnit.PROTECTION));
    } else if (!FormatUnit.HAS_LIST.get(cdb) && FormatUnit.FORMAT.get(cdb) != 0) {
      task.fail(Senses.inCdb(FormatUnit.FORMAT));
    } else if (disk.isStoppedFor(task) || disk.isProtectedFrom(task)) {
      return;
    } else if (FormatUnit.HAS_LIST.get(cdb)) {
      task.receiveData(headerLength)
          .onSuccess(header -> new FormatCommand(task, disk, header).checkHeader());
    } else {
      new FormatCommand(task, disk, new byte[headerLength]).awaitTurn(new long[0]);
    }
  }

  @Override
  boolean isExclusive() {
    return true;
  }

  @Override
  AdditionalSense activity() {
    return AdditionalSense.LOGICAL_UNIT_NOT_READY_FORMAT_IN_PROGRESS;
  }

  @Override
  void finished() {
    disk.setFormatCorrupted(false);
    task.complete();
  }

  @Override
  void interrupted() {
    disk.setFormatCorrupted(true);
  }

  private void checkHeader() {
    byte[] cdb = task.cdb();
    Field length = FormatUnit.listLength(cdb);
    Optional<DefectFormat> format =
        DefectFormat.ofCode(FormatUnit.FORMAT.get(cdb))
            .filter(asked -> asked.namesBlocks() || length.getLong(header) == 0);
    Optional<Flag> option = FormatUnit.OPTIONS.stream().filter(bit -> bit.get(header)).findFirst();
    if (format.isEmpty()) {
      task.fail(Senses.inCdb(FormatUnit.FORMAT));
    } else if (FormatUnit.PROTECTION_USAGE.get(header) != 0) {
      task.fail(Senses.inList(FormatUnit.PROTECTION_USAGE, 0));
    } else if (option.isPresent() && !FormatUnit.OPTIONS_VALID.get(header)) {
      task.fail(Senses.inList(option.get(), 0));
    } else if (FormatUnit.HAS_PATTERN.get(header)) {
      task.fail(Senses.inList(FormatUnit.HAS_PATTERN, 0));
    } else {
      DefectCommands.withBlocks(task, header, length, format.get(), this::awaitTurn);
    }
  }

  private void awaitTurn(long[] defects) {
    Medium medium = disk.blocks();
    if (Arrays.stream(defects).allMatch(block -> medium.holds(block, 1))) {
      disk.accesses()
          .admit(
              new RangeAccess(
                  disk, task, RangeAccess.Kind.WRITE, 0, medium.blocks(), all -> begin(defects)));
    } else {
      task.fail(Senses.illegalRequest(AdditionalSense.INVALID_FIELD_IN_PARAMETER_LIST));
    }
  }

  private void begin(long[] defects) {
    if (task.hasEnded() || disk.isOccupiedFor(task)) {
      return;
    }
    disk.interruptPass();
    Medium medium = disk.blocks();
    medium.erase();
    if (FormatUnit.HAS_LIST.get(task.cdb()) && FormatUnit.COMPLETE_LIST.get(task.cdb())) {
      disk.health().grownDefects().clear();
    }
    Arrays.stream(defects).forEach(block -> DefectCommands.moveToSpare(disk, block));
    if (!FormatUnit.NO_CERTIFICATION.get(header)) {
      for (long bad; (bad = medium.firstBadBlock(0, medium.blocks())) != Medium.NO_BLOCK; ) {
        DefectCommands.moveToSpare(disk, bad);
      }
    }
    if (FormatUnit.IMMEDIATE.get(header)) {
      task.complete();
    }
    start(medium.blocks(), task);
  }
}
