package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.NegotiatedRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.ResetReason;
import org.sassim.phy.TestPattern;
import org.sassim.phy.line.Pluggable;
import org.sassim.phy.trace.Layer;
import org.sassim.port.PhyHandle;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.stp.SataHost;

/**
 * One phy of a device. Its methods are what the device's own firmware could read and do; another
 * device needs SMP for the same.
 */
public final class Phy {
  private final Device device;
  private final int identifier;
  private final SasAddress sasAddress;
  private final PhyLink link;

  /** None if the phy is vacant or virtual. */
  private final @Nullable Pluggable connector;

  private @Nullable Cable cable;
  private Wires.@Nullable Wire wire;

  Phy(
      Device device,
      int identifier,
      SasAddress sasAddress,
      PhyLink link,
      @Nullable Pluggable connector) {
    this.device = device;
    this.identifier = identifier;
    this.sasAddress = sasAddress;
    this.link = link;
    this.connector = connector;
  }

  /** The device that has this phy. */
  public Device device() {
    return device;
  }

  /** The phy identifier. */
  public int identifier() {
    return identifier;
  }

  /**
   * The address that this phy sends in its IDENTIFY address frame; for a {@link SataDisk}, that of
   * its bridge.
   */
  public SasAddress sasAddress() {
    if (device instanceof SataDisk && wire != null && !(wire.to().device instanceof Disk)) {
      Phy host = wire.to();
      return host.device instanceof Expander expander
          ? expander.bridgeAddress(host.identifier)
          : SataHost.addressAt(host.sasAddress, host.identifier);
    }
    return sasAddress;
  }

  /** The cable at this phy, plugged in or not. */
  public Optional<Cable> cable() {
    return Optional.ofNullable(cable);
  }

  /** The phy at the other end of the {@link #cable}. */
  public Optional<Phy> peer() {
    return Optional.ofNullable(wire).map(Wires.Wire::to);
  }

  /** The physical link rate, or why there is none. */
  public NegotiatedRate physicalRate() {
    return link.negotiatedPhysicalRate();
  }

  /** The rate of each logical link, which is half the physical rate if they are multiplexed. */
  public NegotiatedRate logicalRate() {
    return link.negotiatedLogicalRate();
  }

  /** Why this phy ran its last link reset sequence. */
  public ResetReason resetReason() {
    return link.reason();
  }

  /** The value of a wrapping counter or a peak value detector. */
  public long count(PhyEventSource source) {
    return link.phy().events().value(source);
  }

  /** Starts a link reset sequence, and enables the phy if it is disabled. */
  public void linkReset() {
    device.checkPowered();
    noteFault(/* harms= */ true, () -> "a link reset is asked for");
    link.linkReset();
  }

  /** Starts a link reset sequence that hard resets the attached port. */
  public void hardReset() {
    device.checkPowered();
    noteFault(/* harms= */ true, () -> "a hard reset is asked for");
    link.hardReset();
  }

  /** Limits the link rate, from the next link reset sequence until power off. */
  public void programRates(LinkRate min, LinkRate max) {
    device.checkPowered();
    new PhyHandle(device.site(), identifier, sasAddress, link, device::isPowered)
        .programRates(min, max);
  }

  /**
   * Takes the link down and repeats a test pattern (4.10), until {@link #stopTest}, power off or a
   * COMINIT. An attached phy sends COMINIT after 1 ms, unless the pattern keeps it in sync.
   */
  public void startTest(TestPattern pattern, LinkRate rate) {
    device.checkPowered();
    checkState(connector != null, "%s is vacant or virtual, and has no transmitter to test", this);
    link.phy().management().startTest(requireNonNull(pattern), requireNonNull(rate));
  }

  /** Ends a phy test function, if one runs, with a link reset sequence. */
  public void stopTest() {
    link.phy().management().stopTest();
  }

  /** Whether a phy test function runs. */
  public boolean isTesting() {
    return link.phy().management().isTesting();
  }

  /** Disables the phy until its next reset. */
  public void disable() {
    device.checkPowered();
    noteFault(/* harms= */ true, () -> "the phy is disabled");
    link.disable();
  }

  @Override
  public String toString() {
    return device + " phy " + identifier;
  }

  void noteFault(boolean harms, Supplier<String> text) {
    if (device.site().isTracing()) {
      Device.noteFault(device.site().phy(identifier), Layer.PHY, harms, text);
    }
  }

  PhyLink link() {
    return link;
  }

  /** Whether a cable is plugged in, whatever the link does. */
  boolean isPlugged() {
    return wire != null && wire.link().isPlugged();
  }

  /** Whether it is plugged into a slot that has no power. */
  boolean isInDeadSlot() {
    return wire != null
        && isPlugged()
        && wire.to().device instanceof Expander expander
        && expander.leadsToDeadSlot(wire.to().identifier);
  }

  boolean isFree() {
    return connector != null && cable == null;
  }

  /** This phy and those after it, all of which must be free. */
  List<Phy> freeWithNext(int count) {
    int total = device.phys().size();
    checkArgument(
        count <= total - identifier,
        "%s has no phy %s; its phys are 0 to %s, too few for %s lanes from phy %s on",
        device,
        total,
        total - 1,
        count,
        identifier);
    List<Phy> phys = device.phys().subList(identifier, identifier + count);
    phys.forEach(Phy::checkFree);
    return phys;
  }

  private void checkFree() {
    checkArgument(connector != null, "%s is vacant or virtual, and takes no cable", this);
    if (wire != null) {
      throw new IllegalArgumentException(
          this + " is already cabled to " + wire.to() + "; remove that cable or pick another phy");
    }
  }

  Pluggable connector() {
    return requireNonNull(connector);
  }

  void setWire(@Nullable Cable cable, Wires.@Nullable Wire wire) {
    this.cable = cable;
    this.wire = wire;
    if (device instanceof SataDisk) {
      device.domain().inventory().rename(sasAddress(), device);
    }
  }

  boolean transmitsOn(Wires.Wire other) {
    return other.equals(wire);
  }

  void addLinkTo(Topology.Builder truth) {
    if (wire == null || wire.link().isSeating() || !isIdentified() || !wire.to().isIdentified()) {
      return;
    }
    Phy other = wire.to();
    truth.add(device.describe(sasAddress())).add(other.device.describe(other.sasAddress()));
    physicalRate().linkRate().ifPresent(rate -> truth.link(inTopology(), other.inTopology(), rate));
  }

  /** A SATA disk learns nothing of its host, so for it the link is enough. */
  private boolean isIdentified() {
    return device instanceof SataDisk
        ? physicalRate().linkRate().isPresent()
        : link.attached().isPresent();
  }

  private Topology.Phy inTopology() {
    return new Topology.Phy(sasAddress(), device instanceof SataDisk ? 0 : identifier);
  }
}
