package org.sassim.domain.scsi.target;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.Sense;

/** Parameter data for commands that more than one part of a target answers. */
public final class Replies {
  private static final Layout REQUEST_SENSE = new Layout("REQUEST SENSE", 6);
  private static final Flag DESCRIPTOR_FORMAT = REQUEST_SENSE.bit("DESC", 1, 0);
  private static final Field SENSE_ALLOCATION = REQUEST_SENSE.oneByte("ALLOCATION LENGTH", 4);

  private static final Layout REPORT_LUNS = new Layout("REPORT LUNS", 12);
  private static final Field SELECT_REPORT = REPORT_LUNS.oneByte("SELECT REPORT", 2);
  private static final Field LUNS_ALLOCATION = REPORT_LUNS.bytes("ALLOCATION LENGTH", 6, 9);
  private static final int WELL_KNOWN_UNITS = 1;
  private static final int ALL_UNITS = 2;

  /** Sends as much of the data as the CDB's ALLOCATION LENGTH field admits, and then GOOD. */
  public static void send(ScsiTask task, byte[] data, Field allocationLength) {
    task.reply(
        Arrays.copyOf(data, (int) Math.min(data.length, allocationLength.getLong(task.cdb()))));
  }

  /** Answers REQUEST SENSE in the format that it asks for. */
  public static void requestSense(ScsiTask task, Sense sense) {
    Sense formatted = DESCRIPTOR_FORMAT.get(task.cdb()) ? Senses.asDescriptors(sense) : sense;
    send(task, formatted.bytes(), SENSE_ALLOCATION);
  }

  static void reportLuns(ScsiTask task, List<Unit> units) {
    int select = SELECT_REPORT.get(task.cdb());
    if (select > ALL_UNITS) {
      task.fail(Senses.inCdb(SELECT_REPORT));
      return;
    }
    List<Unit> reported = select == WELL_KNOWN_UNITS ? List.of() : units;
    ByteBuffer data = ByteBuffer.allocate((1 + reported.size()) * Long.BYTES);
    data.putInt(reported.size() * Long.BYTES).putInt(0);
    reported.forEach(unit -> data.putLong(unit.lun().field()));
    send(task, data.array(), LUNS_ALLOCATION);
  }

  private Replies() {}
}
