package org.sassim.smp;

import org.sassim.link.SasAddress;
import org.sassim.smp.layout.RouteInformation;
import org.sassim.smp.layout.SmpFrame;

/** One entry of a phy-based route table (10.4.3.13). */
public final class ReportRouteInformationResponse extends SmpResponse {
  ReportRouteInformationResponse(byte[] frame) {
    super(RouteInformation.REPORT_FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The phy that this is about. */
  public int phyIdentifier() {
    return SmpFrame.PHY_IDENTIFIER.getOrZero(fields());
  }

  /** The index of the entry. */
  public int expanderRouteIndex() {
    return RouteInformation.EXPANDER_ROUTE_INDEX.getOrZero(fields());
  }

  /** Whether the expander ignores the entry. */
  public boolean disabled() {
    return RouteInformation.EXPANDER_ROUTE_ENTRY_DISABLED.getOrZero(fields());
  }

  /** The destination that is routed. */
  public SasAddress routedSasAddress() {
    return SasAddress.of(RouteInformation.ROUTED_SAS_ADDRESS.getLongOrZero(fields()));
  }
}
