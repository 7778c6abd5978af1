package org.sassim.smp;

import org.sassim.link.SasAddress;
import org.sassim.smp.layout.ZoneManagement;

/** The answer to ZONE LOCK (10.4.3.21). */
public final class ZoneLockResponse extends SmpResponse {
  ZoneLockResponse(byte[] frame) {
    super(ZoneManagement.LOCK_FORMAT, frame);
  }

  /**
   * Who holds the lock. It can also be read after ZONE LOCK VIOLATION, to settle contention
   * (4.9.6.2).
   */
  public SasAddress activeZoneManagerSasAddress() {
    byte[] frame = result() == SmpResult.ZONE_LOCK_VIOLATION ? bytes() : fields();
    return SasAddress.of(ZoneManagement.ACTIVE_ZONE_MANAGER_SAS_ADDRESS.getLongOrZero(frame));
  }
}
