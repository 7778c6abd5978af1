package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Set;
import org.sassim.domain.bare.BarePorts;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.link.SasAddress;
import org.sassim.phy.sp.PhySettings;
import org.sassim.port.Role;

/** What can be chosen for an end device of your own as it is added. */
public final class EndDeviceOptions extends DeviceOptions<EndDeviceOptions> {
  final ImmutableSet<PortRole> roles;

  private int portWidth;

  /** Only an initiator repeats a reset sequence that has failed (6.7.5). */
  EndDeviceOptions(SasAddress address, int phys, Set<PortRole> roles) {
    super(
        address,
        phys,
        BarePorts.protocolsOf(roles, Role.INITIATOR).isEmpty()
            ? PhySettings.target()
            : PhySettings.initiator());
    this.roles = Sets.immutableEnumSet(roles);
    portWidth = phys;
  }

  /**
   * Gives each so many phys the next SAS address, as the two ports of a disk have. By default all
   * share one, and those that are attached to the same device form a wide port.
   */
  @CanIgnoreReturnValue
  public EndDeviceOptions portWidth(int width) {
    checkArgument(width > 0 && width <= phys, "its ports have 1 to %s phys, not %s", phys, width);
    portWidth = width;
    return chose("portWidth", width);
  }

  SasAddress addressOf(int phy) {
    return validAddress(address.toLong() + phy / portWidth);
  }

  @Override
  EndDeviceOptions self() {
    return this;
  }
}
