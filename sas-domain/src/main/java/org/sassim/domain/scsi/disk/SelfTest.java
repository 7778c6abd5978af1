package org.sassim.domain.scsi.disk;

import org.sassim.domain.medium.Medium;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.health.SelfTestLog;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.SenseKey;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.server.Senses;

/** The self-tests that SEND DIAGNOSTIC names by a code (SPC-4). They look for a bad block. */
final class SelfTest extends MediumPass {
  /** How much of the medium's start a short test reads. */
  private static final long SHORT_TEST_BYTES = 1L << 30;

  private final ScsiTask task;
  private final int code;

  private SelfTest(ScsiTask task, DiskServer disk, int code) {
    super(disk, "the end of a self-test");
    this.task = task;
    this.code = code;
  }

  static void execute(ScsiTask task, DiskServer disk) {
    byte[] cdb = task.cdb();
    int code = Diagnostics.SELF_TEST_CODE.get(cdb);
    if (Diagnostics.SELF_TEST.get(cdb)) {
      task.fail(Senses.inCdb(Diagnostics.SELF_TEST_CODE));
    } else if (Diagnostics.LIST_LENGTH.get(cdb) != 0) {
      task.fail(Senses.inCdb(Diagnostics.LIST_LENGTH));
    } else if (code == Diagnostics.ABORT_BACKGROUND && disk.pass() instanceof SelfTest running) {
      running.stop();
      running.log(SelfTestLog.Result.ABORTED_BY_HOST);
      task.complete();
    } else if (!isBackground(code) && !isForeground(code)) {
      task.fail(Senses.inCdb(Diagnostics.SELF_TEST_CODE));
    } else if (disk.pass() instanceof SelfTest running) {
      task.fail(Sense.of(SenseKey.NOT_READY, running.activity()));
    } else if (!disk.isNotReadyFor(task)) {
      new SelfTest(task, disk, code).begin();
    }
  }

  @Override
  boolean isExclusive() {
    return isForeground(code);
  }

  @Override
  AdditionalSense activity() {
    return AdditionalSense.LOGICAL_UNIT_NOT_READY_SELF_TEST_IN_PROGRESS;
  }

  @Override
  void finished() {
    long bad = disk.blocks().firstBadBlock(0, blocks());
    if (bad == Medium.NO_BLOCK) {
      log(SelfTestLog.Result.PASSED);
      task.complete();
    } else {
      disk.health().selfTests().fail(bad, disk.unit().target().powerOnTime());
      task.fail(Sense.of(SenseKey.HARDWARE_ERROR, AdditionalSense.LOGICAL_UNIT_FAILED_SELF_TEST));
    }
  }

  @Override
  void interrupted() {
    log(SelfTestLog.Result.INTERRUPTED);
  }

  private void begin() {
    disk.health().selfTests().begin(code);
    if (isBackground(code)) {
      task.complete();
    } else {
      task.ended()
          .onSuccess(
              ended -> {
                if (isRunning()) {
                  interrupt();
                }
              });
    }
    start(blocks(), task);
  }

  private long blocks() {
    Medium medium = disk.blocks();
    return code == Diagnostics.BACKGROUND_SHORT || code == Diagnostics.FOREGROUND_SHORT
        ? Math.min(medium.blocks(), SHORT_TEST_BYTES / medium.blockSize())
        : medium.blocks();
  }

  private void log(SelfTestLog.Result result) {
    disk.health().selfTests().end(result, disk.unit().target().powerOnTime());
  }

  private static boolean isBackground(int code) {
    return code == Diagnostics.BACKGROUND_SHORT || code == Diagnostics.BACKGROUND_EXTENDED;
  }

  private static boolean isForeground(int code) {
    return code == Diagnostics.FOREGROUND_SHORT || code == Diagnostics.FOREGROUND_EXTENDED;
  }
}
