package org.sassim.domain.scsi.primary;

import com.google.common.primitives.Bytes;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Replies;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.AdditionalSense;

/** LOG SENSE and LOG SELECT (SPC-4), for the lists of pages and the Protocol-Specific Port page. */
final class LogCommands {
  private static final Layout CDB = new Layout("LOG SENSE or LOG SELECT", 10);

  /** In LOG SENSE this is the obsolete PPC bit. */
  private static final Flag RESET = CDB.bit("PCR", 1, 1);

  private static final Flag SAVE = CDB.bit("SP", 1, 0);
  private static final Field VALUES = CDB.bits("PC", 2, 7, 6);
  private static final Field PAGE = CDB.bits("PAGE CODE", 2, 5, 0);
  private static final Field SUBPAGE = CDB.oneByte("SUBPAGE CODE", 3);
  private static final Field POINTER = CDB.bytes("PARAMETER POINTER", 5, 6);
  private static final Field LENGTH = CDB.bytes("ALLOCATION LENGTH OR PARAMETER LIST LENGTH", 7, 8);
  private static final int DEFAULT_CUMULATIVE = 3;

  private static final Layout HEADER = new Layout("log page", 4);
  private static final Flag NOT_SAVED = HEADER.bit("DS", 0, 7);
  private static final Flag SUBPAGE_FORMAT = HEADER.bit("SPF", 0, 6);
  private static final Field PAGE_CODE = HEADER.bits("PAGE CODE", 0, 5, 0);
  private static final Field SUBPAGE_CODE = HEADER.oneByte("SUBPAGE CODE", 1);
  private static final Field PAGE_LENGTH = HEADER.bytes("PAGE LENGTH", 2, 3);

  private static final byte SUPPORTED = 0x00;
  private static final byte PORTS = 0x18;
  private static final int ALL_SUBPAGES = 0xFF;

  static void sense(ScsiTask task, ScsiTarget target) {
    byte[] cdb = task.cdb();
    int code = PAGE.get(cdb);
    int subpage = SUBPAGE.get(cdb);
    int lastParameter = code == PORTS && subpage == 0 ? target.ports().size() : 0;
    if (RESET.get(cdb) || SAVE.get(cdb)) {
      task.fail(Senses.inCdb(RESET.get(cdb) ? RESET : SAVE));
    } else if (code != SUPPORTED && code != PORTS) {
      task.fail(Senses.inCdb(PAGE));
    } else if (subpage != 0 && subpage != ALL_SUBPAGES) {
      task.fail(Senses.inCdb(SUBPAGE));
    } else if (POINTER.get(cdb) > lastParameter) {
      task.fail(Senses.inCdb(POINTER));
    } else {
      byte[] page = Bytes.concat(HEADER.allocate(), body(code, subpage, POINTER.get(cdb), target));
      NOT_SAVED.set(page, true);
      SUBPAGE_FORMAT.set(page, subpage != 0);
      PAGE_CODE.set(page, code);
      SUBPAGE_CODE.set(page, subpage);
      PAGE_LENGTH.set(page, page.length - HEADER.length());
      Replies.send(task, page, LENGTH);
    }
  }

  /** Counters can be reset, but not set. */
  static void select(ScsiTask task, Unit unit) {
    byte[] cdb = task.cdb();
    int length = LENGTH.get(cdb);
    if (SAVE.get(cdb)) {
      task.fail(Senses.inCdb(SAVE));
    } else if (PAGE.get(cdb) != SUPPORTED && PAGE.get(cdb) != PORTS) {
      task.fail(Senses.inCdb(PAGE));
    } else if (SUBPAGE.get(cdb) != 0) {
      task.fail(Senses.inCdb(SUBPAGE));
    } else if (length > 0 && (RESET.get(cdb) || PAGE.get(cdb) != SUPPORTED)) {
      task.fail(Senses.inCdb(LENGTH));
    } else if (length > 0) {
      TaskServices.receiveLastData(task, length)
          .onSuccess(list -> task.fail(Senses.inList(PAGE_CODE, 0)));
    } else {
      task.complete();
      if (RESET.get(cdb) || VALUES.get(cdb) == DEFAULT_CUMULATIVE) {
        unit.target().phyPages().phys().forEach(PortLog::clear);
        unit.tellOthers(task, AdditionalSense.LOG_PARAMETERS_CHANGED, /* allUnits= */ true);
      }
    }
  }

  private static byte[] body(int code, int subpage, int firstParameter, ScsiTarget target) {
    byte all = (byte) ALL_SUBPAGES;
    if (subpage == ALL_SUBPAGES) {
      byte[] ofPorts = {PORTS, 0, PORTS, all};
      return code == PORTS
          ? ofPorts
          : Bytes.concat(new byte[] {SUPPORTED, 0, SUPPORTED, all}, ofPorts);
    }
    if (code == SUPPORTED) {
      return new byte[] {SUPPORTED, PORTS};
    }
    return Bytes.concat(
        target.ports().stream()
            .filter(port -> port.relativeIdentifier() >= firstParameter)
            .map(port -> PortLog.parameter(port, target.phyPages().generation()))
            .toArray(byte[][]::new));
  }

  private LogCommands() {}
}
