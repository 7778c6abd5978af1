package org.sassim.domain.scsi.mode;

import com.google.common.collect.ImmutableList;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;
import org.sassim.phy.kernel.Ticks;
import org.sassim.transport.scsi.layout.PageFormat;
import org.sassim.transport.scsi.server.ModePage;

/** The mode pages that say what a disk does about bad blocks and about failures to come. */
public final class ErrorPages {
  private static final Layout RECOVERY = new Layout("Read-Write Error Recovery (SBC-3)", 12);
  private static final Flag REASSIGN_ON_WRITE = RECOVERY.bit("AWRE", 2, 7);
  private static final Flag REASSIGN_ON_READ = RECOVERY.bit("ARRE", 2, 6);
  private static final Flag POST_ERROR = RECOVERY.bit("PER", 2, 2);

  /**
   * ARRE and the last three fields can be changed because RAID drivers set them. They have no
   * effect, since no retry makes a bad block readable.
   */
  private static final StoredPage.Template RECOVERY_PAGE =
      new StoredPage.Template(
              new PageFormat(0x01, 0),
              RECOVERY,
              REASSIGN_ON_WRITE,
              REASSIGN_ON_READ,
              POST_ERROR,
              RECOVERY.oneByte("READ RETRY COUNT", 3),
              RECOVERY.oneByte("WRITE RETRY COUNT", 8),
              RECOVERY.bytes("RECOVERY TIME LIMIT", 10, 11))
          .with(REASSIGN_ON_WRITE, true)
          .with(REASSIGN_ON_READ, true);

  /** The values of MRIE, in the order of their codes. */
  public enum Reporting {
    NONE,
    OBSOLETE,
    UNIT_ATTENTION,
    RECOVERED_ERROR_IF_POSTED,
    RECOVERED_ERROR,
    NO_SENSE,
    ON_REQUEST
  }

  private static final long INTERVAL_UNIT = 100 * Ticks.MILLISECOND;
  private static final Layout CONTROL = new Layout("Informational Exceptions Control (SPC-4)", 12);
  private static final Flag WARN = CONTROL.bit("EWASC", 2, 4);
  private static final Flag NO_PREDICTIONS = CONTROL.bit("DEXCPT", 2, 3);
  private static final Flag TEST = CONTROL.bit("TEST", 2, 2);
  private static final Field METHOD = CONTROL.bits("MRIE", 3, 3, 0);
  private static final Field INTERVAL = CONTROL.bytes("INTERVAL TIMER", 4, 7);
  private static final Field COUNT = CONTROL.bytes("REPORT COUNT", 8, 11);
  private static final int ON_REQUEST = 6;
  private static final StoredPage.Template CONTROL_PAGE =
      new StoredPage.Template(
              new PageFormat(0x1C, 0), CONTROL, WARN, NO_PREDICTIONS, TEST, METHOD, INTERVAL, COUNT)
          .with(WARN, true)
          .with(METHOD, ON_REQUEST);

  private final StoredPage recovery = new StoredPage(RECOVERY_PAGE);
  private final StoredPage control =
      new StoredPage(CONTROL_PAGE) {
        @Override
        public int firstRefusedBit(byte[] page) {
          int method = METHOD.get(page);
          if (method > ON_REQUEST || Reporting.values()[method] == Reporting.OBSOLETE) {
            return METHOD.firstBit();
          }
          return TEST.get(page) && NO_PREDICTIONS.get(page)
              ? TEST.firstBit()
              : super.firstRefusedBit(page);
        }
      };

  public ImmutableList<ModePage> all() {
    return ImmutableList.of(recovery, control);
  }

  public boolean reassignsOnWrite() {
    return recovery.get(REASSIGN_ON_WRITE);
  }

  public boolean postsRecoveredErrors() {
    return recovery.get(POST_ERROR);
  }

  public boolean reportsPredictions() {
    return !control.get(NO_PREDICTIONS);
  }

  public boolean reportsWarnings() {
    return control.get(WARN);
  }

  /** Whether a host has asked for a false prediction. */
  public boolean isTesting() {
    return control.get(TEST);
  }

  public Reporting reporting() {
    return Reporting.values()[control.get(METHOD)];
  }

  /**
   * Whether an exception is to be reported again. Where the standard leaves the interval to the
   * vendor, it never is.
   */
  public boolean repeats(long reports, long ticksSinceLast) {
    long interval = control.getLong(INTERVAL);
    long limit = control.getLong(COUNT);
    return interval != 0
        && interval != INTERVAL.max()
        && ticksSinceLast >= interval * INTERVAL_UNIT
        && (limit == 0 || reports < limit);
  }
}
