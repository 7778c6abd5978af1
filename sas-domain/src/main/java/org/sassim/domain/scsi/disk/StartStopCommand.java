package org.sassim.domain.scsi.disk;

import org.sassim.domain.scsi.ScsiTask;
import org.sassim.transport.scsi.layout.StartStopUnit;
import org.sassim.transport.scsi.server.Senses;

/** START STOP UNIT (SBC-3), as a request to SA_PC. */
final class StartStopCommand {
  static void execute(ScsiTask task, DiskServer disk) {
    SaPc power = disk.power();
    byte[] cdb = task.cdb();
    int condition = StartStopUnit.CONDITION.get(cdb);
    Runnable change =
        switch (condition) {
          case StartStopUnit.START_VALID ->
              StartStopUnit.START.get(cdb) ? power::toActive : power::toStopped;
          case StartStopUnit.ACTIVE -> power::toActive;
          case StartStopUnit.IDLE, StartStopUnit.FORCE_IDLE_0 -> power::toIdle;
          case StartStopUnit.STANDBY, StartStopUnit.FORCE_STANDBY_0 -> power::toStandby;
          case StartStopUnit.LU_CONTROL -> () -> {};
          default -> null;
        };
    if (change == null) {
      task.fail(Senses.inCdb(StartStopUnit.CONDITION));
    } else if (StartStopUnit.MODIFIER.get(cdb) != 0) {
      task.fail(Senses.inCdb(StartStopUnit.MODIFIER));
    } else if (condition == StartStopUnit.START_VALID && StartStopUnit.LOAD_EJECT.get(cdb)) {
      task.fail(Senses.inCdb(StartStopUnit.LOAD_EJECT));
    } else if (stopsMotor(cdb) && !StartStopUnit.NO_FLUSH.get(cdb)) {
      disk.backEnd().flush(() -> carryOut(task, disk, change));
    } else {
      carryOut(task, disk, change);
    }
  }

  private static boolean stopsMotor(byte[] cdb) {
    return switch (StartStopUnit.CONDITION.get(cdb)) {
      case StartStopUnit.START_VALID -> !StartStopUnit.START.get(cdb);
      case StartStopUnit.STANDBY, StartStopUnit.FORCE_STANDBY_0 -> true;
      default -> false;
    };
  }

  private static void carryOut(ScsiTask task, DiskServer disk, Runnable change) {
    SaPc power = disk.power();
    byte[] cdb = task.cdb();
    int condition = StartStopUnit.CONDITION.get(cdb);
    if (!task.hasEnded() && !disk.isOccupiedFor(task)) {
      if (stopsMotor(cdb)) {
        disk.interruptPass();
      }
      change.run();
      power.setTimersSuspended(
          condition == StartStopUnit.ACTIVE
              || condition == StartStopUnit.IDLE
              || condition == StartStopUnit.STANDBY);
      if (StartStopUnit.IMMEDIATE.get(cdb) || condition == StartStopUnit.LU_CONTROL) {
        task.complete();
      } else {
        power.completeWhenSteady(task);
      }
    }
  }

  private StartStopCommand() {}
}
