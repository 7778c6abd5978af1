package org.sassim.domain.scsi.diagnostic;

import com.google.common.primitives.Bytes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.transport.scsi.Sense;
import org.sassim.transport.scsi.layout.Cdb;
import org.sassim.transport.scsi.layout.Diagnostics;
import org.sassim.transport.scsi.server.Senses;

/** SEND DIAGNOSTIC and RECEIVE DIAGNOSTIC RESULTS (SPC-4). */
public final class DiagnosticCommands {
  private static final int SUPPORTED_PAGES = 0x00;

  /** The default self-test passes at once. */
  public static void send(ScsiTask task, List<DiagnosticPage> pages) {
    byte[] cdb = task.cdb();
    int length = Diagnostics.LIST_LENGTH.get(cdb);
    if (Diagnostics.SELF_TEST_CODE.get(cdb) != 0) {
      task.fail(Senses.inCdb(Diagnostics.SELF_TEST_CODE));
    } else if (length == 0) {
      task.complete();
    } else if (Diagnostics.SELF_TEST.get(cdb) || length < Diagnostics.HEADER.length()) {
      task.fail(Senses.inCdb(Diagnostics.LIST_LENGTH));
    } else if (!Diagnostics.PAGE_FORMAT.get(cdb)) {
      task.fail(Senses.inCdb(Diagnostics.PAGE_FORMAT));
    } else {
      task.receiveLastData(length).onSuccess(list -> take(task, list, pages));
    }
  }

  public static void receive(ScsiTask task, List<DiagnosticPage> pages) {
    byte[] cdb = task.cdb();
    int code = Diagnostics.PAGE_VALID.get(cdb) ? Diagnostics.PAGE.get(cdb) : SUPPORTED_PAGES;
    byte[] page =
        code == SUPPORTED_PAGES
            ? list(pages)
            : find(pages, code).flatMap(found -> found.receive(task)).orElse(null);
    if (page == null) {
      task.fail(Senses.inCdb(Diagnostics.PAGE));
      return;
    }
    Diagnostics.PAGE_CODE.set(page, code);
    Diagnostics.PAGE_LENGTH.set(page, page.length - Diagnostics.HEADER.length());
    task.reply(Cdb.allocated(page, cdb, Diagnostics.ALLOCATION));
  }

  private static void take(ScsiTask task, byte[] list, List<DiagnosticPage> pages) {
    if (task.hasEnded()) {
      return;
    }
    int code = Diagnostics.PAGE_CODE.get(list);
    int size = Diagnostics.HEADER.length() + Diagnostics.PAGE_LENGTH.get(list);
    Sense refusal;
    if (size > list.length) {
      refusal = Senses.inCdb(Diagnostics.LIST_LENGTH);
    } else if (code == SUPPORTED_PAGES) {
      refusal =
          size == Diagnostics.HEADER.length()
              ? Sense.NONE
              : Senses.inList(Diagnostics.PAGE_LENGTH, 0);
    } else {
      refusal =
          find(pages, code)
              .map(page -> page.send(task, Arrays.copyOf(list, size)))
              .orElseGet(() -> Senses.inList(Diagnostics.PAGE_CODE, 0));
    }
    if (refusal.isEmpty()) {
      task.complete();
    } else {
      task.fail(refusal);
    }
  }

  private static byte[] list(List<DiagnosticPage> pages) {
    return Bytes.concat(
        Diagnostics.HEADER.allocate(),
        new byte[] {SUPPORTED_PAGES},
        Bytes.toArray(pages.stream().map(DiagnosticPage::code).toList()));
  }

  private static Optional<DiagnosticPage> find(List<DiagnosticPage> pages, int code) {
    return pages.stream().filter(page -> page.code() == code).findFirst();
  }

  private DiagnosticCommands() {}
}
