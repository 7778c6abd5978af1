package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDB of START STOP UNIT (SBC-3). */
public final class StartStopUnit {
  static final Layout CDB = new Layout("START STOP UNIT", 6);
  public static final Flag IMMEDIATE = CDB.bit("IMMED", 1, 0);
  public static final Field MODIFIER = CDB.bits("POWER CONDITION MODIFIER", 3, 3, 0);
  public static final Field CONDITION = CDB.bits("POWER CONDITION", 4, 7, 4);
  public static final Flag NO_FLUSH = CDB.bit("NO_FLUSH", 4, 2);
  public static final Flag LOAD_EJECT = CDB.bit("LOEJ", 4, 1);
  public static final Flag START = CDB.bit("START", 4, 0);

  // The values of POWER CONDITION.
  public static final int START_VALID = 0x0;
  public static final int ACTIVE = 0x1;
  public static final int IDLE = 0x2;
  public static final int STANDBY = 0x3;
  public static final int LU_CONTROL = 0x7;
  public static final int FORCE_IDLE_0 = 0xA;
  public static final int FORCE_STANDBY_0 = 0xB;

  private StartStopUnit() {}
}
