package org.sassim.transport.stp;

import java.util.OptionalInt;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.IdentifyWords;

/** Log 10h, which says which queued command failed and why. */
final class NcqErrorLog {
  private static final Layout LAYOUT = new Layout("NCQ Command Error log", IdentifyWords.BYTES);
  private static final Flag NOT_QUEUED = LAYOUT.bit("NQ", 0, 7);
  private static final Field TAG = LAYOUT.bits("TAG", 0, 4, 0);

  private NcqErrorLog() {}

  static byte[] empty() {
    return LAYOUT.allocate();
  }

  static byte[] of(AtaCommand command, AtaResult result) {
    byte[] page = LAYOUT.allocate();
    NOT_QUEUED.set(page, !command.isQueued());
    TAG.set(page, command.isQueued() ? Fis.tagOf(command) : 0);
    Fis.setRegisters(page, result);
    IdentifyWords.setChecksum(page);
    return page;
  }

  static boolean isReadBy(AtaCommand command) {
    return command.code() == AtaCodes.READ_LOG_EXT
        && command.lba() == AtaCodes.NCQ_ERROR_LOG
        && command.count() == 1;
  }

  /** The tag of the failed command, if the page names one. */
  static OptionalInt failedTag(byte[] page) {
    return page.length != LAYOUT.length() || NOT_QUEUED.get(page) || Fis.registers(page).isGood()
        ? OptionalInt.empty()
        : OptionalInt.of(TAG.get(page));
  }
}
