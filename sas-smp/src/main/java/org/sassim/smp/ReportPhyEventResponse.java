package org.sassim.smp;

import java.util.List;
import org.sassim.phy.PhyEventSource;
import org.sassim.smp.layout.ReportPhyEvent;
import org.sassim.smp.layout.SmpFrame;

/** The counters and peak value detectors that one phy reports (10.4.3.14). */
public final class ReportPhyEventResponse extends SmpResponse {
  ReportPhyEventResponse(byte[] frame) {
    super(ReportPhyEvent.FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The phy that this is about. */
  public int phyIdentifier() {
    return SmpFrame.PHY_IDENTIFIER.getOrZero(fields());
  }

  /** What each of the phy's monitors shows. */
  public List<PhyEventDescriptor> descriptors() {
    return descriptors(
        each -> new PhyEventDescriptor(ReportPhyEvent.DESCRIPTOR, each, phyIdentifier()));
  }

  /**
   * The count or peak of one source.
   *
   * @throws IllegalArgumentException if the phy does not report that source
   */
  public long value(PhyEventSource source) {
    return descriptors().stream()
        .filter(each -> each.sourceCode() == source.code())
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "phy "
                        + phyIdentifier()
                        + " does not report "
                        + source
                        + "; choose it with Smp.configurePhyEvent"))
        .value();
  }
}
