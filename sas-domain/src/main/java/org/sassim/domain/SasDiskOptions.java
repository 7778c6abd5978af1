package org.sassim.domain;

import org.sassim.link.SasAddress;
import org.sassim.phy.sp.PhySettings;

/** What can be chosen for a SAS disk as it is added. */
public final class SasDiskOptions extends DeviceOptions<SasDiskOptions> {
  static final int PORTS = 2;

  SasDiskOptions(SasAddress address) {
    super(address, PORTS, PhySettings.target());
  }

  @Override
  SasDiskOptions self() {
    return this;
  }
}
