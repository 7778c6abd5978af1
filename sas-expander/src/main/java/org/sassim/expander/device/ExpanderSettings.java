package org.sassim.expander.device;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.bridge.BridgeSettings;
import org.sassim.expander.zoning.ZoningSettings;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.smp.RoutingAttribute;

/**
 * What is fixed when an expander is built.
 *
 * @param routingAttributes one for each phy
 * @param virtualPhys the phys that lead to devices inside the expander
 * @param vacantPhys the phys that have an identifier but no hardware
 * @param routeIndexes per table-routed phy if the expander is externally configurable, else zero
 * @param maxRoutedAddresses the size of a self-configuring expander's table, else zero
 * @param sas11 whether the expander behaves as one of SAS-1.1
 * @param initiators the initiator protocols that its IDENTIFY address frames claim
 * @param targets the target protocols that they claim
 */
public record ExpanderSettings(
    SasAddress sasAddress,
    ImmutableList<RoutingAttribute> routingAttributes,
    ImmutableSet<Integer> virtualPhys,
    ImmutableSet<Integer> vacantPhys,
    LinkRate maxRate,
    boolean externallyConfigurable,
    int routeIndexes,
    int maxRoutedAddresses,
    boolean sas11,
    ImmutableSet<Protocol> initiators,
    ImmutableSet<Protocol> targets,
    ZoningSettings zoning,
    BridgeSettings bridges) {
  /** Phy identifiers have eight bits, and FFh is reserved (4.2.8). */
  public static final int MAX_PHYS = 255;

  private static final int MAX_TABLE_SIZE = 0xFFFF;
  private static final ImmutableSet<Protocol> SMP = ImmutableSet.of(Protocol.SMP);

  /** Starts with a self-configuring expander of 6 Gbps whose phys are all table-routed. */
  public static Builder builder(SasAddress sasAddress, int phys) {
    return new Builder(sasAddress, phys);
  }

  /** The number of phys. */
  public int phys() {
    return routingAttributes.size();
  }

  public boolean selfConfiguring() {
    return !externallyConfigurable;
  }

  /** Collects settings in any order, and switches off what the kind of expander cannot have. */
  public static final class Builder {
    private RoutingAttribute[] routing;
    private final ImmutableSet.Builder<Integer> virtualPhys = ImmutableSet.builder();
    private final ImmutableSet.Builder<Integer> vacantPhys = ImmutableSet.builder();
    private final BridgeSettings bridges = new BridgeSettings();
    private SasAddress sasAddress;
    private LinkRate maxRate = LinkRate.G3;
    private boolean externallyConfigurable;
    private int routeIndexes;
    private int maxRoutedAddresses = MAX_TABLE_SIZE;
    private boolean sas11;
    private @Nullable ImmutableSet<Protocol> initiators;
    private ImmutableSet<Protocol> targets = SMP;
    private ZoningSettings zoning = ZoningSettings.DEFAULT;

    private Builder(SasAddress sasAddress, int phys) {
      checkArgument(
          phys >= 2 && phys <= MAX_PHYS, "an expander has 2 to %s phys, not %s", MAX_PHYS, phys);
      this.sasAddress = sasAddress;
      this.routing = new RoutingAttribute[phys];
      Arrays.fill(routing, RoutingAttribute.TABLE);
    }

    public Builder sasAddress(SasAddress address) {
      sasAddress = address;
      return this;
    }

    public Builder maxRate(LinkRate rate) {
      maxRate = rate;
      return this;
    }

    public Builder routing(RoutingAttribute attribute, int... phys) {
      Arrays.stream(phys).forEach(this::checkPhy);
      Arrays.stream(phys).forEach(phy -> routing[phy] = attribute);
      return this;
    }

    /**
     * Marks a phy as virtual, and so as direct-routed (4.6.7.1). The identifier after the last adds
     * a phy.
     */
    public Builder virtualPhy(int phy) {
      if (phy == routing.length && phy < MAX_PHYS) {
        routing = Arrays.copyOf(routing, phy + 1);
      }
      routing(RoutingAttribute.DIRECT, phy);
      virtualPhys.add(phy);
      return this;
    }

    /** Leaves a phy without power, for SMP to report as PHY VACANT. */
    public Builder vacantPhy(int phy) {
      checkPhy(phy);
      vacantPhys.add(phy);
      return this;
    }

    /** Gives the expander a phy-based table for others to fill, and no discover process. */
    public Builder externallyConfigurable(int indexes) {
      routeIndexes = checkTableSize(indexes, "route indexes");
      externallyConfigurable = true;
      return this;
    }

    public Builder maxRoutedAddresses(int addresses) {
      maxRoutedAddresses = checkTableSize(addresses, "routed addresses");
      return this;
    }

    /** At most 3 Gbps, no BREAK_REPLY, and no zoning. */
    public Builder sas11() {
      sas11 = true;
      return this;
    }

    /** By default it claims an SMP target, and an SMP initiator if it is self-configuring. */
    public Builder claims(ImmutableSet<Protocol> initiator, ImmutableSet<Protocol> target) {
      initiators = initiator;
      targets = target;
      return this;
    }

    public Builder zoning(ZoningSettings settings) {
      zoning = settings;
      return this;
    }

    /** The settings of the STP/SATA bridges, to be changed in place. */
    public BridgeSettings bridges() {
      return bridges;
    }

    public ExpanderSettings build() {
      boolean selfConfiguringSas2 = !externallyConfigurable && !sas11;
      return new ExpanderSettings(
          sasAddress,
          ImmutableList.copyOf(routing),
          virtualPhys.build(),
          vacantPhys.build(),
          sas11 && maxRate.isFasterThan(LinkRate.G2) ? LinkRate.G2 : maxRate,
          externallyConfigurable,
          routeIndexes,
          externallyConfigurable ? 0 : maxRoutedAddresses,
          sas11,
          initiators != null ? initiators : externallyConfigurable ? ImmutableSet.of() : SMP,
          targets,
          selfConfiguringSas2 ? zoning : ZoningSettings.UNSUPPORTED,
          bridges);
    }

    private void checkPhy(int phy) {
      checkArgument(
          phy >= 0 && phy < routing.length,
          "there is no phy %s; the phys are 0 to %s",
          phy,
          routing.length - 1);
    }

    private static int checkTableSize(int size, String unit) {
      checkArgument(
          size >= 0 && size <= MAX_TABLE_SIZE,
          "a route table has 0 to %s %s, not %s",
          MAX_TABLE_SIZE,
          unit,
          size);
      return size;
    }
  }
}
