package org.sassim.transport.ssp;

import org.sassim.link.layout.ByteString;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.TaskAttribute;

/** The information unit of a COMMAND frame (table 165). */
public final class CommandUnit {
  public static final Layout LAYOUT = new Layout("COMMAND", 28);
  public static final Field LUN = LAYOUT.bytes("LOGICAL UNIT NUMBER", 0, 7, Formats.hex(16));
  public static final Flag ENABLE_FIRST_BURST = LAYOUT.bit("ENABLE FIRST BURST", 9, 7);
  public static final Field PRIORITY = LAYOUT.bits("COMMAND PRIORITY", 9, 6, 3);
  public static final Field TASK_ATTRIBUTE =
      LAYOUT.bits(
          "TASK ATTRIBUTE", 9, 2, 0, Formats.names(TaskAttribute.values(), TaskAttribute::code));
  public static final Field ADDITIONAL_CDB_DWORDS = LAYOUT.bits("ADDITIONAL CDB LENGTH", 11, 7, 2);

  /** The first 16 bytes of the CDB. Any others follow it. */
  public static final ByteString CDB = LAYOUT.byteString("CDB", 12, 27);

  private CommandUnit() {}

  /** The size of a unit with that many additional dwords of CDB. */
  public static int length(int additionalCdbDwords) {
    return LAYOUT.length() + additionalCdbDwords * Integer.BYTES;
  }
}
