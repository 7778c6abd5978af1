package org.sassim.domain.bare;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortPeer;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.PhyHandle;
import org.sassim.port.SasPorts;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.device.PowerCycle;

/** An end device's hardware for one power cycle, and the firmware that it reports to. */
final class PoweredPorts extends PowerCycle implements EndDeviceHardware {
  private final BarePorts device;
  private final Failure powerLost;
  private final ImmutableList<LocalPhy> phys;
  private final List<RolePort> rolePorts = new ArrayList<>();
  private final BitSet reportedUp = new BitSet();

  private boolean powered = true;
  private @Nullable EndDeviceFirmware firmware;
  private @Nullable Promise<Void> enableSpinUp;

  PoweredPorts(BarePorts device) {
    super(device.site);
    this.device = device;
    powerLost = Failure.of(Failure.Kind.POWER_LOST, site + " lost power");
    phys =
        IntStream.range(0, device.phys.size()).mapToObj(this::newHandle).collect(toImmutableList());
    for (SasPorts ports : device.portsByAddress.values()) {
      device.roles.forEach(role -> rolePorts.add(RolePort.attach(site, this, ports, role)));
    }
  }

  void boot(Function<EndDeviceHardware, EndDeviceFirmware> factory) {
    firmware = requireNonNull(factory.apply(this), "the firmware factory returned null");
    firmware.start();
  }

  void powerOff() {
    powered = false;
    rolePorts.forEach(port -> port.peers().forEach(peer -> peer.failAll(powerLost)));
    endWaitForSpinUp(promise -> promise.fail(powerLost));
  }

  // What firmware asks

  @Override
  public boolean isPowered() {
    return powered;
  }

  @Override
  public List<LocalPhy> phys() {
    return phys;
  }

  @Override
  public LocalPhy phy(int identifier) {
    return phys.get(checkPhy(site, identifier, phys.size()));
  }

  @Override
  public PortPeer peer(PortRole role, Route route) {
    site.simulation().checkCaller();
    SasAddress own =
        route.phy().isPresent()
            ? phy(route.phy().getAsInt()).sasAddress()
            : route.source().orElse(phy(0).sasAddress());
    RolePort port =
        portsIn(role)
            .filter(each -> each.layer.sasAddress().equals(own))
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException(site + " has no phy with the address " + own));
    FarPort peer = port.peer(route.destination());
    peer.setRoute(route);
    return peer;
  }

  @Override
  public void rejectOpens(PortRole role, Primitive reject) {
    setAnswer(role, RolePort.checkReject(reject));
  }

  @Override
  public void acceptOpens(PortRole role) {
    setAnswer(role, Primitive.OPEN_ACCEPT);
  }

  @Override
  public void broadcast(BroadcastType type) {
    Primitive primitive = primitiveOf(site, type);
    if (isUsable()) {
      device.portsByAddress.values().forEach(ports -> ports.transmitBroadcast(primitive));
    }
  }

  @Override
  public Pending<Void> nextEnableSpinUp() {
    boolean usable = isUsable();
    if (enableSpinUp == null) {
      enableSpinUp = scheduler().promise(() -> "NOTIFY (ENABLE SPINUP) for " + site);
    }
    if (usable) {
      device.awaitsSpinUp.accept(true);
    }
    return enableSpinUp.pending();
  }

  @Override
  public void setEnablesSpinUp(boolean enables) {
    if (isUsable()) {
      device.notifier.setEnablesSpinUp(enables);
    }
  }

  @Override
  public String toString() {
    return "the hardware of " + site;
  }

  // What the ports report

  void linkChanged(int phy) {
    Optional<LinkPartner> partner = phy(phy).partner();
    if (partner.isPresent() != reportedUp.get(phy)) {
      reportedUp.flip(phy);
      partner.ifPresentOrElse(
          attached -> tell(model -> model.linkUp(phy, attached)),
          () -> tell(model -> model.linkDown(phy)));
    }
  }

  void broadcastReceived(int phy, Primitive broadcast) {
    BroadcastType.of(broadcast)
        .ifPresent(type -> tell(model -> model.broadcastReceived(phy, type)));
  }

  void enableSpinUpReceived() {
    endWaitForSpinUp(promise -> promise.succeed(null));
  }

  void hardResetReceived(int phy, Predicate<SasAddress> isBehindPort) {
    ImmutableList<PortPeer> affected =
        rolePorts.stream()
            .filter(port -> port.layer == device.phys.get(phy).ports())
            .flatMap(port -> port.peers().stream())
            .filter(peer -> isBehindPort.test(peer.sasAddress()))
            .collect(toImmutableList());
    tell(model -> model.hardResetReceived(phy, affected));
  }

  /** Calls the firmware outside every state machine, unless its power is gone by then. */
  void tell(Consumer<EndDeviceFirmware> news) {
    site.runModelLater(
        () -> {
          if (powered && firmware != null) {
            news.accept(firmware);
          }
        });
  }

  private LocalPhy newHandle(int identifier) {
    BarePorts.OwnPhy phy = device.phys.get(identifier);
    return new PhyHandle(site, identifier, phy.ports().sasAddress(), phy.link(), this::isPowered);
  }

  private void setAnswer(PortRole role, Primitive answer) {
    site.simulation().checkCaller();
    portsIn(role).forEach(port -> port.setAnswer(answer));
  }

  private Stream<RolePort> portsIn(PortRole role) {
    checkArgument(
        device.roles.contains(role), "%s was added as %s, and not as %s", site, device.roles, role);
    return rolePorts.stream().filter(port -> port.role == role);
  }

  private void endWaitForSpinUp(Consumer<Promise<Void>> ending) {
    if (enableSpinUp != null) {
      ending.accept(enableSpinUp);
      enableSpinUp = null;
      device.awaitsSpinUp.accept(false);
    }
  }
}
