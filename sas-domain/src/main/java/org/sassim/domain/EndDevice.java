package org.sassim.domain;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.List;
import java.util.function.Function;
import org.sassim.domain.bare.BarePorts;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.notify.Notifier;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.port.Role;
import org.sassim.smp.topology.Topology;

/**
 * An end device whose transport layer, and all above it, is your {@link EndDeviceFirmware}. As the
 * target of a request it stands for all its ports; {@link Target#at} names one.
 */
public final class EndDevice extends Device {
  private final ImmutableSet<Protocol> initiators;
  private final ImmutableSet<Protocol> targets;
  private final Function<EndDeviceHardware, EndDeviceFirmware> firmware;
  private final Notifier notifier = new Notifier(site(), this::isSpinUpAwaitedOn);
  private final BarePorts hardware;
  private final ImmutableList<Phy> phys;

  EndDevice(
      Domain domain,
      String name,
      EndDeviceOptions options,
      Function<EndDeviceHardware, EndDeviceFirmware> firmware) {
    super(domain, name);
    this.firmware = requireNonNull(firmware);
    initiators = options.initiatorsOr(BarePorts.protocolsOf(options.roles, Role.INITIATOR));
    targets = options.targetsOr(BarePorts.protocolsOf(options.roles, Role.TARGET));
    hardware = new BarePorts(site(), options.roles, notifier, this::setAwaitsSpinUp);
    ImmutableList.Builder<Phy> made = ImmutableList.builder();
    for (int phy = 0; phy < options.phys; phy++) {
      SasAddress address = options.addressOf(phy);
      IdentifyFrame identity =
          IdentifyFrame.of(
              DeviceType.END_DEVICE, initiators, targets, options.deviceName(), address, phy);
      PhysicalPhy connector = new PhysicalPhy(site().phy(phy), options.phySettings);
      PhyLink link = hardware.addPhy(connector, options.ofItsAge(identity));
      made.add(new Phy(this, phy, address, link, connector));
    }
    phys = made.build();
  }

  @Override
  public List<Phy> phys() {
    return phys;
  }

  @Override
  void rescheduleNotify() {
    notifier.reschedule();
  }

  @Override
  void start() {
    hardware.powerOn(firmware);
  }

  @Override
  void stop() {
    hardware.powerOff();
  }

  @Override
  Topology.Device describe(SasAddress address) {
    return new Topology.Device(
        address, DeviceType.END_DEVICE, initiators, targets, /* sata= */ false);
  }
}
