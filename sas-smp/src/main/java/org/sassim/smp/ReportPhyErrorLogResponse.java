package org.sassim.smp;

import org.sassim.smp.layout.ReportPhyErrorLog;
import org.sassim.smp.layout.SmpFrame;

/** The four error counters of a phy, which stop at their maximum (10.4.3.11). */
public final class ReportPhyErrorLogResponse extends SmpResponse {
  ReportPhyErrorLogResponse(byte[] frame) {
    super(ReportPhyErrorLog.FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The phy that this is about. */
  public int phyIdentifier() {
    return SmpFrame.PHY_IDENTIFIER.getOrZero(fields());
  }

  /** The invalid dwords received outside phy reset sequences. */
  public long invalidDwordCount() {
    return ReportPhyErrorLog.INVALID_DWORD_COUNT.getLongOrZero(fields());
  }

  /** The dwords with a running disparity error received outside phy reset sequences. */
  public long runningDisparityErrorCount() {
    return ReportPhyErrorLog.RUNNING_DISPARITY_ERROR_COUNT.getLongOrZero(fields());
  }

  /** How often the phy reset its link because it lost dword synchronization. */
  public long lossOfDwordSynchronizationCount() {
    return ReportPhyErrorLog.LOSS_OF_DWORD_SYNCHRONIZATION_COUNT.getLongOrZero(fields());
  }

  /** How often speed negotiation failed. */
  public long phyResetProblemCount() {
    return ReportPhyErrorLog.PHY_RESET_PROBLEM_COUNT.getLongOrZero(fields());
  }
}
