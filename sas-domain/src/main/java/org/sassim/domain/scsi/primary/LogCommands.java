package org.sassim.domain.scsi.primary;

import com.google.common.primitives.Bytes;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.transport.scsi.AdditionalSense;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Logs;
import org.sassim.transport.scsi.server.Senses;

/** LOG SENSE and LOG SELECT (SPC-4). */
final class LogCommands {
  /** In LOG SENSE the list of pages, and in LOG SELECT all of them. */
  private static final int ALL = 0x00;

  static void sense(ScsiTask task, Peripheral peripheral) {
    byte[] cdb = task.cdb();
    int code = Logs.PAGE.get(cdb);
    int subpage = Logs.SUBPAGE.get(cdb);
    List<LogPage> pages = chosen(peripheral, code);
    if (Logs.RESET.get(cdb) || Logs.SAVE.get(cdb)) {
      task.fail(Senses.inCdb(Logs.RESET.get(cdb) ? Logs.RESET : Logs.SAVE));
    } else if (pages.isEmpty()) {
      task.fail(Senses.inCdb(Logs.PAGE));
    } else if (subpage != 0 && subpage != Logs.ALL_SUBPAGES) {
      task.fail(Senses.inCdb(Logs.SUBPAGE));
    } else {
      boolean isList = code == ALL || subpage == Logs.ALL_SUBPAGES;
      byte[] body = isList ? list(code, subpage, pages) : parameters(cdb, pages.get(0));
      if (Logs.POINTER.get(cdb) > 0 && (isList || body.length == 0)) {
        task.fail(Senses.inCdb(Logs.POINTER));
      } else {
        task.reply(Cdb.allocated(Logs.page(code, subpage, body), cdb, Logs.ALLOCATION));
      }
    }
  }

  /** Counters can be reset, but not set. */
  static void select(ScsiTask task, Peripheral peripheral) {
    byte[] cdb = task.cdb();
    int code = Logs.PAGE.get(cdb);
    int length = Logs.LIST_LENGTH.get(cdb);
    List<LogPage> pages = chosen(peripheral, code);
    if (Logs.SAVE.get(cdb)) {
      task.fail(Senses.inCdb(Logs.SAVE));
    } else if (pages.isEmpty()) {
      task.fail(Senses.inCdb(Logs.PAGE));
    } else if (Logs.SUBPAGE.get(cdb) != 0) {
      task.fail(Senses.inCdb(Logs.SUBPAGE));
    } else if (length > 0 && (Logs.RESET.get(cdb) || code != ALL)) {
      task.fail(Senses.inCdb(Logs.LIST_LENGTH));
    } else if (length > 0) {
      task.receiveLastData(length).onSuccess(list -> task.fail(Senses.inList(Logs.PAGE_CODE, 0)));
    } else {
      task.complete();
      if (Logs.RESET.get(cdb) || Logs.VALUES.get(cdb) == Logs.DEFAULT_CUMULATIVE) {
        pages.forEach(page -> page.clear().run());
        boolean allUnits = code == ALL || code == PortLog.CODE;
        peripheral.unit().tellOthers(task, AdditionalSense.LOG_PARAMETERS_CHANGED, allUnits);
      }
    }
  }

  private static List<LogPage> chosen(Peripheral peripheral, int code) {
    return Stream.concat(
            Stream.of(PortLog.of(peripheral.unit().target())), peripheral.logPages().stream())
        .filter(page -> code == ALL || page.code() == code)
        .sorted(Comparator.comparingInt(LogPage::code))
        .toList();
  }

  /** The codes of some pages, alone or each with its two subpage codes. */
  private static byte[] list(int code, int subpage, List<LogPage> pages) {
    Stream<Integer> codes =
        Stream.concat(Stream.of(code), pages.stream().map(LogPage::code)).distinct();
    return Bytes.toArray(
        subpage == 0
            ? codes.toList()
            : codes.flatMap(each -> Stream.of(each, 0, each, Logs.ALL_SUBPAGES)).toList());
  }

  private static byte[] parameters(byte[] cdb, LogPage page) {
    return Bytes.concat(
        page.parameters().get().stream()
            .filter(parameter -> Logs.PARAMETER_CODE.get(parameter) >= Logs.POINTER.get(cdb))
            .map(parameter -> Logs.withValues(parameter, Logs.VALUES.get(cdb)))
            .toArray(byte[][]::new));
  }

  private LogCommands() {}
}
