package org.sassim.transport.ata;

import java.util.Optional;
import org.sassim.transport.layout.AtaCodes;
import org.sassim.transport.layout.Fis;

/** Log 10h, which says which queued command failed and why. Reading it lets the device go on. */
public final class NcqErrorLog {
  private final int tag;
  private final AtaResult registers;

  private NcqErrorLog(byte[] page) {
    tag = Fis.FAILED_TAG.get(page);
    registers = AtaResult.ofFis(page);
  }

  /** READ LOG EXT for this log. */
  public static AtaCommand read() {
    return AtaCommand.readLogExt(AtaCodes.NCQ_ERROR_LOG);
  }

  /** What {@link #read} returned, if it succeeded and names a queued command that failed. */
  public static Optional<NcqErrorLog> in(AtaResult result) {
    return Optional.of(result.data())
        .filter(page -> result.isGood() && page.length == Fis.NCQ_ERROR_LOG.length())
        .filter(page -> !Fis.NOT_QUEUED.get(page))
        .map(NcqErrorLog::new)
        .filter(log -> !log.registers.isGood());
  }

  /** The tag of the command that failed. */
  public int tag() {
    return tag;
  }

  /** How it failed. */
  public AtaResult registers() {
    return registers;
  }

  @Override
  public String toString() {
    return "tag " + tag + ": " + registers;
  }
}
