package org.sassim.domain.scsi.health;

import java.util.List;
import org.sassim.domain.scsi.primary.LogPage;

/** What hosts' commands have done on one medium. It outlives the power. */
public record MediumCounters(
    ErrorCounters writes, ErrorCounters reads, ErrorCounters verifications) {
  public MediumCounters() {
    this(new ErrorCounters(), new ErrorCounters(), new ErrorCounters());
  }

  public List<LogPage> logPages() {
    return List.of(writes.page(0x02), reads.page(0x03), verifications.page(0x05));
  }
}
