package org.sassim.domain.scsi.disk;

import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** START STOP UNIT (SBC-3), as a request to SA_PC. */
final class StartStopUnit {
  private static final Layout CDB = new Layout("START STOP UNIT", 6);
  private static final Flag IMMEDIATE = CDB.bit("IMMED", 1, 0);
  private static final Field MODIFIER = CDB.bits("POWER CONDITION MODIFIER", 3, 3, 0);
  private static final Field CONDITION = CDB.bits("POWER CONDITION", 4, 7, 4);
  private static final Flag LOAD_EJECT = CDB.bit("LOEJ", 4, 1);
  private static final Flag START = CDB.bit("START", 4, 0);

  private static final int START_VALID = 0x0;
  private static final int ACTIVE = 0x1;
  private static final int IDLE = 0x2;
  private static final int STANDBY = 0x3;
  private static final int LU_CONTROL = 0x7;
  private static final int FORCE_IDLE_0 = 0xA;
  private static final int FORCE_STANDBY_0 = 0xB;

  static void execute(ScsiTask task, SaPc power) {
    byte[] cdb = task.cdb();
    int condition = CONDITION.get(cdb);
    Runnable change =
        switch (condition) {
          case START_VALID -> START.get(cdb) ? power::toActive : power::toStopped;
          case ACTIVE -> power::toActive;
          case IDLE, FORCE_IDLE_0 -> power::toIdle;
          case STANDBY, FORCE_STANDBY_0 -> power::toStandby;
          case LU_CONTROL -> () -> {};
          default -> null;
        };
    if (change == null) {
      task.fail(Senses.inCdb(CONDITION));
    } else if (MODIFIER.get(cdb) != 0) {
      task.fail(Senses.inCdb(MODIFIER));
    } else if (condition == START_VALID && LOAD_EJECT.get(cdb)) {
      task.fail(Senses.inCdb(LOAD_EJECT));
    } else {
      change.run();
      power.setTimersSuspended(condition == ACTIVE || condition == IDLE || condition == STANDBY);
      if (IMMEDIATE.get(cdb) || condition == LU_CONTROL) {
        task.complete();
      } else {
        power.completeWhenSteady(task);
      }
    }
  }

  private StartStopUnit() {}
}
