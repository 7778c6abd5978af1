package org.sassim.smp;

import org.sassim.smp.layout.ReportZoneManagerPassword;
import org.sassim.smp.layout.ZoneManagement;

/** The zone manager password (10.4.3.8). */
public final class ReportZoneManagerPasswordResponse extends SmpResponse {
  ReportZoneManagerPasswordResponse(byte[] frame) {
    super(ReportZoneManagerPassword.FORMAT, frame);
  }

  /** Which copy of the password this is. */
  public ZoneValues reportType() {
    return ZoneValues.ofCode(ReportZoneManagerPassword.REPORTED_TYPE.getOrZero(fields()));
  }

  /** The password. */
  public ZonePassword password() {
    return ZonePassword.of(ZoneManagement.PASSWORD.get(fields()));
  }
}
