package org.sassim.domain.scsi.primary;

import com.google.common.primitives.Bytes;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.ScsiTarget;
import org.sassim.domain.scsi.target.Unit;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Logs;
import org.sassim.transport.scsi.server.Senses;

/** LOG SENSE and LOG SELECT (SPC-4), for the lists of pages and the Protocol-Specific Port page. */
final class LogCommands {
  private static final byte SUPPORTED = 0x00;
  private static final byte PORTS = 0x18;

  static void sense(ScsiTask task, Peripheral peripheral) {
    ScsiTarget target = peripheral.unit().target();
    byte[] cdb = task.cdb();
    int code = Logs.PAGE.get(cdb);
    int subpage = Logs.SUBPAGE.get(cdb);
    int lastParameter = code == PORTS && subpage == 0 ? target.ports().size() : 0;
    if (Logs.RESET.get(cdb) || Logs.SAVE.get(cdb)) {
      task.fail(Senses.inCdb(Logs.RESET.get(cdb) ? Logs.RESET : Logs.SAVE));
    } else if (code != SUPPORTED && code != PORTS) {
      task.fail(Senses.inCdb(Logs.PAGE));
    } else if (subpage != 0 && subpage != Logs.ALL_SUBPAGES) {
      task.fail(Senses.inCdb(Logs.SUBPAGE));
    } else if (Logs.POINTER.get(cdb) > lastParameter) {
      task.fail(Senses.inCdb(Logs.POINTER));
    } else {
      byte[] page = Logs.page(code, subpage, body(code, subpage, Logs.POINTER.get(cdb), target));
      task.reply(Cdb.allocated(page, cdb, Logs.ALLOCATION));
    }
  }

  /** Counters can be reset, but not set. */
  static void select(ScsiTask task, Peripheral peripheral) {
    Unit unit = peripheral.unit();
    byte[] cdb = task.cdb();
    int length = Logs.LIST_LENGTH.get(cdb);
    if (Logs.SAVE.get(cdb)) {
      task.fail(Senses.inCdb(Logs.SAVE));
    } else if (Logs.PAGE.get(cdb) != SUPPORTED && Logs.PAGE.get(cdb) != PORTS) {
      task.fail(Senses.inCdb(Logs.PAGE));
    } else if (Logs.SUBPAGE.get(cdb) != 0) {
      task.fail(Senses.inCdb(Logs.SUBPAGE));
    } else if (length > 0 && (Logs.RESET.get(cdb) || Logs.PAGE.get(cdb) != SUPPORTED)) {
      task.fail(Senses.inCdb(Logs.LIST_LENGTH));
    } else if (length > 0) {
      task.receiveLastData(length).onSuccess(list -> task.fail(Senses.inList(Logs.PAGE_CODE, 0)));
    } else {
      task.complete();
      if (Logs.RESET.get(cdb) || Logs.VALUES.get(cdb) == Logs.DEFAULT_CUMULATIVE) {
        unit.target().phyPages().phys().forEach(PortLog::clear);
        unit.tellOthers(task, AdditionalSense.LOG_PARAMETERS_CHANGED, /* allUnits= */ true);
      }
    }
  }

  private static byte[] body(int code, int subpage, int firstParameter, ScsiTarget target) {
    byte all = (byte) Logs.ALL_SUBPAGES;
    if (subpage == Logs.ALL_SUBPAGES) {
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
