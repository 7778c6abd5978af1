package org.sassim.smp;

import java.util.List;
import org.sassim.smp.layout.ReportPhyEventList;
import org.sassim.smp.layout.SmpFrame;

/** The latest phy events of all phys (10.4.3.16). */
public final class ReportPhyEventListResponse extends SmpResponse {
  ReportPhyEventListResponse(byte[] frame) {
    super(ReportPhyEventList.FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The index of the first descriptor; those that follow count up, from FFFFh to 1. */
  public int startingIndex() {
    return ReportPhyEventList.STARTING_INDEX.getOrZero(fields());
  }

  /** The index of the newest descriptor that the device keeps. */
  public int lastIndex() {
    return ReportPhyEventList.LAST_INDEX.getOrZero(fields());
  }

  /** The events, oldest first. */
  public List<PhyEventDescriptor> descriptors() {
    return descriptors(
        each ->
            new PhyEventDescriptor(
                ReportPhyEventList.DESCRIPTOR, each, ReportPhyEventList.PHY_IDENTIFIER.get(each)));
  }
}
