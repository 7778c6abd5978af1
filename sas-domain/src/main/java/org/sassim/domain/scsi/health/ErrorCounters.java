package org.sassim.domain.scsi.health;

import java.util.List;
import org.sassim.domain.scsi.primary.LogPage;
import org.sassim.transport.scsi.layout.Logs;

/** One of the error counter log pages (SPC-4): that of writes, of reads or of verifications. */
public final class ErrorCounters {
  private long bytes;
  private int reassigned;
  private int uncorrected;

  public void processed(long count) {
    bytes += count;
  }

  /** A write met a bad block, and went to a spare one. */
  public void reassigned() {
    reassigned++;
  }

  /** A command ended at a bad block. */
  public void failed() {
    uncorrected++;
  }

  LogPage page(int code) {
    return new LogPage(code, this::parameters, this::clear);
  }

  /** No error is corrected by a code or by reading again, so those counters stay zero. */
  private List<byte[]> parameters() {
    return List.of(
        Logs.counter(0, 0), // Errors corrected without substantial delay
        Logs.counter(1, reassigned), // Errors corrected with possible delays
        Logs.counter(2, reassigned), // Rewrites or rereads
        Logs.counter(3, reassigned), // Errors corrected
        Logs.counter(4, 0), // Runs of the correction algorithm
        Logs.counter(5, bytes),
        Logs.counter(6, uncorrected));
  }

  private void clear() {
    bytes = 0;
    reassigned = 0;
    uncorrected = 0;
  }
}
