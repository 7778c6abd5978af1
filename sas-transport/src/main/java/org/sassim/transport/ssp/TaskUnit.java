package org.sassim.transport.ssp;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.TaskFunction;

/** The information unit of a TASK frame (table 167). */
public final class TaskUnit {
  public static final Layout LAYOUT = new Layout("TASK", 28);
  public static final Field LUN = LAYOUT.bytes("LOGICAL UNIT NUMBER", 0, 7, Formats.hex(16));
  public static final Field FUNCTION =
      LAYOUT.oneByte(
          "TASK MANAGEMENT FUNCTION", 10, Formats.names(TaskFunction.values(), TaskFunction::code));
  public static final Field TAG_TO_MANAGE =
      LAYOUT.bytes("INITIATOR PORT TRANSFER TAG TO MANAGE", 12, 13);

  private TaskUnit() {}

  /** Writes a function into a frame whose unit is all zeros. */
  public static void write(byte[] frame, TaskFunction function, Lun lun, int tagToManage) {
    LUN.set(frame, SspHeader.LENGTH, lun.field());
    FUNCTION.set(frame, SspHeader.LENGTH, function.code());
    TAG_TO_MANAGE.set(frame, SspHeader.LENGTH, tagToManage);
  }
}
