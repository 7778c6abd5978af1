package org.sassim.domain.scsi.primary;

import com.google.common.primitives.Bytes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.target.Replies;
import org.sassim.domain.scsi.target.Senses;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.scsi.Sense;

/** SEND DIAGNOSTIC and RECEIVE DIAGNOSTIC RESULTS (SPC-4). */
public final class DiagnosticCommands {
  public static final Layout HEADER = new Layout("diagnostic page", 4);
  public static final Field PAGE_LENGTH = HEADER.bytes("PAGE LENGTH", 2, 3);
  static final Field PAGE_CODE = HEADER.oneByte("PAGE CODE", 0);
  private static final int SUPPORTED_PAGES = 0x00;

  private static final Layout SEND = new Layout("SEND DIAGNOSTIC", 6);
  private static final Field SELF_TEST_CODE = SEND.bits("SELF-TEST CODE", 1, 7, 5);
  private static final Flag PAGE_FORMAT = SEND.bit("PF", 1, 4);
  private static final Flag SELF_TEST = SEND.bit("SELFTEST", 1, 2);
  private static final Field LIST_LENGTH = SEND.bytes("PARAMETER LIST LENGTH", 3, 4);

  private static final Layout RECEIVE = new Layout("RECEIVE DIAGNOSTIC RESULTS", 6);
  private static final Flag PAGE_VALID = RECEIVE.bit("PCV", 1, 0);
  private static final Field PAGE = RECEIVE.oneByte("PAGE CODE", 2);
  private static final Field ALLOCATION = RECEIVE.bytes("ALLOCATION LENGTH", 3, 4);

  /** The default self-test passes at once. */
  static void send(ScsiTask task, List<DiagnosticPage> pages) {
    byte[] cdb = task.cdb();
    int length = LIST_LENGTH.get(cdb);
    if (SELF_TEST_CODE.get(cdb) != 0) {
      task.fail(Senses.inCdb(SELF_TEST_CODE));
    } else if (length == 0) {
      task.complete();
    } else if (SELF_TEST.get(cdb) || length < HEADER.length()) {
      task.fail(Senses.inCdb(LIST_LENGTH));
    } else if (!PAGE_FORMAT.get(cdb)) {
      task.fail(Senses.inCdb(PAGE_FORMAT));
    } else {
      TaskServices.receiveLastData(task, length).onSuccess(list -> send(task, list, pages));
    }
  }

  static void receive(ScsiTask task, List<DiagnosticPage> pages) {
    byte[] cdb = task.cdb();
    int code = PAGE_VALID.get(cdb) ? PAGE.get(cdb) : SUPPORTED_PAGES;
    byte[] page =
        code == SUPPORTED_PAGES
            ? list(pages)
            : find(pages, code).flatMap(found -> found.receive(task)).orElse(null);
    if (page == null) {
      task.fail(Senses.inCdb(PAGE));
      return;
    }
    PAGE_CODE.set(page, code);
    PAGE_LENGTH.set(page, page.length - HEADER.length());
    Replies.send(task, page, ALLOCATION);
  }

  private static void send(ScsiTask task, byte[] list, List<DiagnosticPage> pages) {
    if (task.hasEnded()) {
      return;
    }
    int code = PAGE_CODE.get(list);
    int size = HEADER.length() + PAGE_LENGTH.get(list);
    Sense refusal;
    if (size > list.length) {
      refusal = Senses.inCdb(LIST_LENGTH);
    } else if (code == SUPPORTED_PAGES) {
      refusal = size == HEADER.length() ? Sense.NONE : Senses.inList(PAGE_LENGTH, 0);
    } else {
      refusal =
          find(pages, code)
              .map(page -> page.send(task, Arrays.copyOf(list, size)))
              .orElseGet(() -> Senses.inList(PAGE_CODE, 0));
    }
    if (refusal.isEmpty()) {
      task.complete();
    } else {
      task.fail(refusal);
    }
  }

  private static byte[] list(List<DiagnosticPage> pages) {
    return Bytes.concat(
        HEADER.allocate(),
        new byte[] {SUPPORTED_PAGES},
        Bytes.toArray(pages.stream().map(DiagnosticPage::code).toList()));
  }

  private static Optional<DiagnosticPage> find(List<DiagnosticPage> pages, int code) {
    return pages.stream().filter(page -> page.code() == code).findFirst();
  }

  private DiagnosticCommands() {}
}
