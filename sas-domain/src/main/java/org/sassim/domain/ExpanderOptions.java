package org.sassim.domain;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Arrays;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.management.ManagementOptions;
import org.sassim.link.SasAddress;
import org.sassim.phy.sp.PhySettings;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpResult;

/** What can be chosen for an expander as it is added. */
public final class ExpanderOptions extends DeviceOptions<ExpanderOptions> {
  private final ExpanderSettings.Builder settings;
  ManagementOptions management = ManagementOptions.DEFAULTS;

  ExpanderOptions(SasAddress address, int phys) {
    super(address, phys, PhySettings.expander());
    settings = ExpanderSettings.builder(address, phys);
  }

  /** Gives phys the subtractive routing attribute. */
  @CanIgnoreReturnValue
  public ExpanderOptions subtractive(int... phys) {
    settings.routing(RoutingAttribute.SUBTRACTIVE, phys);
    return this;
  }

  /** Gives phys the direct routing attribute. */
  @CanIgnoreReturnValue
  public ExpanderOptions direct(int... phys) {
    settings.routing(RoutingAttribute.DIRECT, phys);
    return this;
  }

  /**
   * Leaves the route table, of so many indexes for each table-routed phy, for others to fill. Such
   * an expander supports neither zoning nor table-to-table attachment.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions externallyConfigurable(int routeIndexes) {
    settings.externallyConfigurable(routeIndexes);
    return this;
  }

  /** The size of a self-configuring expander's route table; by default the largest, 65,535. */
  @CanIgnoreReturnValue
  public ExpanderOptions maxRoutedAddresses(int addresses) {
    settings.maxRoutedAddresses(addresses);
    return this;
  }

  /** Whether a table-routed phy may be attached to another; by default it may. */
  @CanIgnoreReturnValue
  public ExpanderOptions tableToTable(boolean supported) {
    settings.tableToTable(supported);
    return this;
  }

  /** Whether it fills the tables of externally configurable expanders; by default it does. */
  @CanIgnoreReturnValue
  public ExpanderOptions configuresOthers(boolean configures) {
    settings.configuresOthers(configures);
    return this;
  }

  /** Leaves phys without hardware: they take no cable, and SMP reports PHY VACANT. */
  @CanIgnoreReturnValue
  public ExpanderOptions vacant(int... phys) {
    Arrays.stream(phys).forEach(settings::vacantPhy);
    return this;
  }

  /** Follows the PHY BUSY proposal, with result 1Bh: refuses requests for a phy being reset. */
  @CanIgnoreReturnValue
  public ExpanderOptions phyBusy(Duration retryDelay) {
    return phyBusy(SmpResult.PHY_BUSY, retryDelay);
  }

  /** Follows the PHY BUSY proposal with another free code. The delay is rounded up to 100 ms. */
  @CanIgnoreReturnValue
  public ExpanderOptions phyBusy(SmpResult result, Duration retryDelay) {
    management = management.withPhyBusy(result, retryDelay);
    return this;
  }

  /** Serves the proposed REPORT BROADCAST COUNTS under a free function code. */
  @CanIgnoreReturnValue
  public ExpanderOptions broadcastCounts(SmpFunction function) {
    management = management.withBroadcastCounts(function);
    return this;
  }

  /** The texts of REPORT MANUFACTURER INFORMATION: up to 8, 16 and 4 ASCII characters. */
  @CanIgnoreReturnValue
  public ExpanderOptions identity(String vendor, String product, String revision) {
    management = management.withIdentity(vendor, product, revision);
    return this;
  }

  ExpanderSettings settings() {
    if (sas11) {
      settings.sas11();
    }
    return settings.sasAddress(address).maxRate(phySettings.maxRate()).build();
  }

  @Override
  ExpanderOptions self() {
    return this;
  }
}
