package org.sassim.expander;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sassim.expander.bridge.BridgeSettings;
import org.sassim.expander.chip.ChipPhy;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.chip.ExpanderRoutes;
import org.sassim.expander.chip.RejectRule;
import org.sassim.expander.chip.ZoneTables;
import org.sassim.expander.device.Bpp;
import org.sassim.expander.device.ExpanderCore;
import org.sassim.expander.device.ExpanderPort;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Ticks;
import org.sassim.port.Unsent;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.device.PowerCycle;
import org.sassim.smp.layout.BroadcastReasons;

/** An expander's hardware for one power cycle. */
final class PoweredChip extends PowerCycle implements ExpanderChip {
  final ExpanderDevice device;
  final ExpanderCore expander;
  private final ImmutableList<ChipPhy> phys;
  private final ExpanderRoutes routes;
  private final ZoneTables zones;
  private final Optional<EnclosureHardware> enclosure;

  PoweredChip(ExpanderDevice device, Optional<EnclosureHardware> enclosure) {
    super(device.expander().site());
    this.device = device;
    this.enclosure = enclosure;
    expander = device.expander();
    phys =
        expander.phys().stream().map(phy -> new PoweredPhy(this, phy)).collect(toImmutableList());
    routes = new PoweredRoutes(this);
    zones = new PoweredZones(this);
  }

  @Override
  public SasAddress sasAddress() {
    return expander.sasAddress();
  }

  @Override
  public boolean isPowered() {
    return device.isServing(this);
  }

  @Override
  public List<ChipPhy> phys() {
    return phys;
  }

  @Override
  public ChipPhy phy(int identifier) {
    return phys.get(expander.phy(identifier).identifier());
  }

  @Override
  public DiscoverResponse describe(int phy) {
    return PhyRegisters.describe(expander, expander.phy(phy));
  }

  @Override
  public ExpanderRoutes routes() {
    return routes;
  }

  @Override
  public ZoneTables zones() {
    return zones;
  }

  @Override
  public Optional<EnclosureHardware> enclosure() {
    return enclosure;
  }

  @Override
  public RejectRule reject(Primitive openReject, String reason) {
    return expander.rejectRules().add(openReject, reason, /* inForce= */ isUsable());
  }

  @Override
  public int changeCount() {
    return expander.changeCount();
  }

  @Override
  public void broadcast(BroadcastType type) {
    broadcast(type, BroadcastReasons.UNSPECIFIED);
  }

  @Override
  public void broadcast(BroadcastType type, int reason) {
    control(() -> expander.bpp().originate(type, reason));
  }

  @Override
  public void broadcastChangeExcept(Set<Integer> spared) {
    ImmutableSet<ExpanderPort> ports =
        spared.stream()
            .sorted()
            .flatMap(phy -> expander.phy(phy).port().stream())
            .collect(toImmutableSet());
    control(() -> expander.bpp().originateChangeExcept(ports));
  }

  @Override
  public long broadcastCount(BroadcastType type, int reason) {
    return expander.bpp().count(type, Bpp.NO_PHY, reason);
  }

  @Override
  public <R extends SmpResponse> Submission<R> smp(SasAddress target, SmpRequest<R> request) {
    return isUsable() ? device.smpClient().send(Route.to(target), request) : new Unsent<>(site);
  }

  @Override
  public void setNexusLossTime(Duration time) {
    control(() -> device.setNexusLossTime(Ticks.of(time)));
  }

  @Override
  public void setStpTimeLimits(
      Duration busInactivity, Duration maximumConnect, Duration rejectToOpen) {
    BridgeSettings bridges = expander.settings().bridges();
    control(
        () -> {
          bridges.busInactivityTimeLimit = Ticks.of(busInactivity);
          bridges.maximumConnectTimeLimit = Ticks.of(maximumConnect);
          bridges.rejectToOpenLimit = Ticks.of(rejectToOpen);
        });
  }

  @Override
  public String toString() {
    return "the chip of " + site;
  }

  /** Runs an action unless the power is gone. */
  void control(Runnable action) {
    if (isUsable()) {
      action.run();
    }
  }
}
