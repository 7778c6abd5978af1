package org.sassim.transport.scsi.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** The CDB and the basic parameter list of PERSISTENT RESERVE OUT (SPC-4). */
public final class PersistentReserveOut {
  private static final Layout CDB = new Layout("PERSISTENT RESERVE OUT", 10);
  public static final Field LIST_LENGTH = CDB.bytes(Cdb.PARAMETER_LIST_LENGTH, 5, 8);

  /** Only the service actions that make or end a reservation read these. */
  private static final Layout KIND = new Layout("the kind of a reservation", 3);

  public static final Field SCOPE = KIND.bits("SCOPE", 2, 7, 4);
  public static final Field TYPE = KIND.bits("TYPE", 2, 3, 0);

  public static final Layout LIST = new Layout("PERSISTENT RESERVE OUT parameter list", 24);
  public static final Field KEY = LIST.bytes("RESERVATION KEY", 0, 7);
  public static final Field ACTION_KEY = LIST.bytes("SERVICE ACTION RESERVATION KEY", 8, 15);
  public static final Flag NAMES_INITIATORS = LIST.bit("SPEC_I_PT", 20, 3);
  public static final Flag ALL_PORTS = LIST.bit("ALL_TG_PT", 20, 2);
  public static final Flag PERSIST = LIST.bit("APTPL", 20, 0);

  private PersistentReserveOut() {}

  static Layout cdb(String action) {
    return new Layout(CDB.name() + " (" + action + ")", CDB.length()).including(CDB);
  }

  static Layout cdbWithType(String action) {
    return cdb(action).including(KIND);
  }
}
