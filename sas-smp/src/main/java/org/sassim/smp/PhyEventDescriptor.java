package org.sassim.smp;

import java.util.Optional;
import org.sassim.link.layout.Layout;
import org.sassim.phy.PhyEventSource;
import org.sassim.smp.layout.ReportPhyEvent;

/** A counter or peak value detector of one phy (tables 288 and 296). */
public final class PhyEventDescriptor extends SmpDescriptor {
  private final int phy;

  PhyEventDescriptor(Layout layout, byte[] bytes, int phy) {
    super(layout, bytes);
    this.phy = phy;
  }

  /** The phy that this is about. */
  public int phyIdentifier() {
    return phy;
  }

  /** Empty for a monitor that watches nothing, and for a reserved or vendor-specific source. */
  public Optional<PhyEventSource> source() {
    return PhyEventSource.ofCode(sourceCode());
  }

  /** The PHY EVENT SOURCE field, which may hold a vendor's code. */
  public int sourceCode() {
    return ReportPhyEvent.PHY_EVENT_SOURCE.get(fields());
  }

  /** The count, which wraps at 32 bits, or the peak. */
  public long value() {
    return ReportPhyEvent.PHY_EVENT.getLong(fields());
  }

  /** The peak that causes Broadcast (Expander); zero for a counter. */
  public long threshold() {
    return ReportPhyEvent.PEAK_VALUE_DETECTOR_THRESHOLD.getLong(fields());
  }

  @Override
  int context() {
    return phy;
  }
}
