package org.sassim.smp;

import java.util.List;
import org.sassim.link.SasAddress;
import org.sassim.smp.layout.ReportSelfConfigurationStatus;
import org.sassim.smp.layout.SmpFrame;

/** What a self-configuring expander met while it discovered (10.4.3.6). */
public final class ReportSelfConfigurationStatusResponse extends SmpResponse {
  ReportSelfConfigurationStatusResponse(byte[] frame) {
    super(ReportSelfConfigurationStatus.FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The index of the first descriptor; those that follow count up, from FFFFh to 1. */
  public int startingIndex() {
    return ReportSelfConfigurationStatus.STARTING_INDEX.getOrZero(fields());
  }

  /** The index of the newest descriptor that the expander keeps. */
  public int lastIndex() {
    return ReportSelfConfigurationStatus.LAST_INDEX.getOrZero(fields());
  }

  /** How many descriptors the expander keeps at present. */
  public int totalNumberOfDescriptors() {
    return ReportSelfConfigurationStatus.TOTAL.getOrZero(fields());
  }

  /** The statuses, oldest first. */
  public List<SelfConfigurationStatus> descriptors() {
    return descriptors(
        each ->
            new SelfConfigurationStatus(
                ReportSelfConfigurationStatus.STATUS_TYPE.get(each),
                ReportSelfConfigurationStatus.FINAL.get(each),
                ReportSelfConfigurationStatus.PHY_IDENTIFIER.get(each),
                SasAddress.of(ReportSelfConfigurationStatus.SAS_ADDRESS.getLong(each))));
  }
}
