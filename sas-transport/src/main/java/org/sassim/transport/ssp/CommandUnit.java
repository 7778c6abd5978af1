package org.sassim.transport.ssp;

import java.util.Arrays;
import org.sassim.link.layout.ByteString;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.TaskAttribute;
import org.sassim.transport.scsi.TlrControl;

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

  /** The size of the unit that carries a CDB of so many bytes. */
  public static int lengthForCdb(int bytes) {
    int additionalBytes = Math.max(0, bytes - CDB.length());
    return length((additionalBytes + Integer.BYTES - 1) / Integer.BYTES);
  }

  /** Writes a command into a frame whose unit is all zeros. The CDB is the command's. */
  public static void write(byte[] frame, ScsiRequest command, byte[] cdb) {
    int unit = SspHeader.LENGTH;
    SspHeader.TLR_CONTROL.set(frame, command.tlrControl().orElse(TlrControl.MODE_PAGE).code());
    LUN.set(frame, unit, command.lun().field());
    PRIORITY.set(frame, unit, command.priority());
    TASK_ATTRIBUTE.set(frame, unit, command.attribute().code());
    ADDITIONAL_CDB_DWORDS.set(frame, unit, (lengthForCdb(cdb.length) - length(0)) / Integer.BYTES);
    System.arraycopy(cdb, 0, frame, unit + CDB.firstByte(), cdb.length);
  }

  /** Whether a frame's unit of this size is as long as it says. */
  public static boolean isWellFormed(byte[] frame, int size) {
    return size >= LAYOUT.length()
        && size == length(ADDITIONAL_CDB_DWORDS.get(frame, SspHeader.LENGTH));
  }

  /** The CDB field and the additional CDB bytes of a frame whose unit has this size. */
  public static byte[] cdbIn(byte[] frame, int size) {
    return Arrays.copyOfRange(frame, SspHeader.LENGTH + CDB.firstByte(), SspHeader.LENGTH + size);
  }
}
