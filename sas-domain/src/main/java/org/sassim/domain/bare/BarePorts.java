package org.sassim.domain.bare;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.notify.Notifier;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;

/** The phys and ports of an end device, which outlast its power. */
public final class BarePorts {
  /** One phy, and the ports of its address. */
  record OwnPhy(SasPorts ports, PhyLink link) {}

  final Site site;
  final ImmutableSet<PortRole> roles;
  final Notifier notifier;

  /** Hears whether the device waits for NOTIFY (ENABLE SPINUP). */
  final Consumer<Boolean> awaitsSpinUp;

  final List<OwnPhy> phys = new ArrayList<>();
  final Map<SasAddress, SasPorts> portsByAddress = new LinkedHashMap<>();

  private @Nullable PoweredPorts powered;

  public BarePorts(
      Site site, Set<PortRole> roles, Notifier notifier, Consumer<Boolean> awaitsSpinUp) {
    this.site = site;
    this.roles = Sets.immutableEnumSet(roles);
    this.notifier = notifier;
    this.awaitsSpinUp = awaitsSpinUp;
  }

  /** The protocols in which any of these roles plays a part. */
  public static ImmutableSet<Protocol> protocolsOf(Set<PortRole> roles, Role part) {
    return roles.stream()
        .filter(role -> partOf(role) == part)
        .map(BarePorts::protocolOf)
        .collect(Sets.toImmutableEnumSet());
  }

  static Protocol protocolOf(PortRole role) {
    return switch (role) {
      case SSP_INITIATOR, SSP_TARGET -> Protocol.SSP;
      case SMP_INITIATOR, SMP_TARGET -> Protocol.SMP;
    };
  }

  static Role partOf(PortRole role) {
    return switch (role) {
      case SSP_INITIATOR, SMP_INITIATOR -> Role.INITIATOR;
      case SSP_TARGET, SMP_TARGET -> Role.TARGET;
    };
  }

  /** Adds the next phy, to the ports of the address that it identifies itself with. */
  public PhyLink addPhy(PhyLayer layer, IdentifyFrame identity) {
    SasPorts ports = portsByAddress.computeIfAbsent(identity.sasAddress(), this::newPorts);
    PhyLink link = ports.addPhy(site.phy(phys.size()), layer, identity);
    phys.add(new OwnPhy(ports, link));
    notifier.addPhy(link);
    return link;
  }

  /** Powers the phys on, and starts new firmware. */
  public void powerOn(Function<EndDeviceHardware, EndDeviceFirmware> factory) {
    PoweredPorts hardware = new PoweredPorts(this);
    powered = hardware;
    notifier.powerOn();
    notifier.setEnablesSpinUp(roles.contains(PortRole.SSP_INITIATOR));
    portsByAddress.values().forEach(SasPorts::powerOn);
    site.runModel(() -> hardware.boot(factory));
  }

  public void powerOff() {
    requireNonNull(powered).powerOff();
    powered = null;
    portsByAddress.values().forEach(SasPorts::powerOff);
    notifier.powerOff();
  }

  private SasPorts newPorts(SasAddress address) {
    Site own = site.part("port " + portsByAddress.size());
    return new SasPorts(own, address, new Management());
  }

  private int identifierOf(PhyLink link) {
    return Iterables.indexOf(phys, phy -> phy.link == link);
  }

  private final class Management implements SasPorts.Listener {
    @Override
    public void linkChanged(PhyLink link) {
      notifier.linkChanged(identifierOf(link));
      ifPowered(hardware -> hardware.linkChanged(identifierOf(link)));
    }

    @Override
    public void broadcastReceived(PhyLink link, Primitive broadcast) {
      ifPowered(hardware -> hardware.broadcastReceived(identifierOf(link), broadcast));
    }

    @Override
    public void enableSpinup() {
      ifPowered(PoweredPorts::enableSpinUpReceived);
    }

    @Override
    public void hardResetReceived(PhyLink link, Predicate<SasAddress> isBehindPort) {
      ifPowered(hardware -> hardware.hardResetReceived(identifierOf(link), isBehindPort));
    }

    private void ifPowered(Consumer<PoweredPorts> news) {
      if (powered != null) {
        news.accept(powered);
      }
    }
  }
}
