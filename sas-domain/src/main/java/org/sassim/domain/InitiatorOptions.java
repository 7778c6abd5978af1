package org.sassim.domain;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sassim.link.SasAddress;
import org.sassim.phy.sp.PhySettings;

/** What can be chosen for an initiator as it is added. */
public final class InitiatorOptions extends DeviceOptions<InitiatorOptions> {
  private final Map<Integer, SasAddress> phyAddresses = new LinkedHashMap<>();

  InitiatorOptions(SasAddress address, int phys) {
    super(address, phys, PhySettings.initiator());
  }

  /** Gives some phys an address of their own, so that they never share a port with the others. */
  @CanIgnoreReturnValue
  public InitiatorOptions phyAddress(long sasAddress, int... phys) {
    for (int phy : phys) {
      checkPhy(phy);
      phyAddresses.put(phy, validAddress(sasAddress));
    }
    return this;
  }

  SasAddress addressOf(int phy) {
    return phyAddresses.getOrDefault(phy, address);
  }

  @Override
  InitiatorOptions self() {
    return this;
  }
}
