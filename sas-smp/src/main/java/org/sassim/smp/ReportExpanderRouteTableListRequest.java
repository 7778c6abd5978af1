package org.sassim.smp;

import org.sassim.link.layout.Field;
import org.sassim.smp.layout.ReportExpanderRouteTableList;

/** REPORT EXPANDER ROUTE TABLE LIST (10.4.3.17). One response holds 62 routes over 48 phys. */
public final class ReportExpanderRouteTableListRequest
    extends SmpRequest<ReportExpanderRouteTableListResponse> {
  ReportExpanderRouteTableListRequest(byte[] frame) {
    super(ReportExpanderRouteTableList.FORMAT, frame, ReportExpanderRouteTableListResponse::new);
  }

  /** Moves the window of 48 phys, which starts at a multiple of 48. */
  public ReportExpanderRouteTableListRequest startingPhy(int phy) {
    return with(ReportExpanderRouteTableList.STARTING_PHY_IDENTIFIER, phy);
  }

  /** Asks for no more than this many descriptors. */
  public ReportExpanderRouteTableListRequest maximumDescriptors(int count) {
    return with(ReportExpanderRouteTableList.MAXIMUM_DESCRIPTORS, count);
  }

  private ReportExpanderRouteTableListRequest with(Field field, int value) {
    return new ReportExpanderRouteTableListRequest(edited(frame -> field.set(frame, value)));
  }
}
