package org.sassim.domain.adapter;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.notify.Notifier;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.model.Failure;
import org.sassim.port.SasPorts;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.device.PowerCycle;
import org.sassim.transport.stp.HostTransport;
import org.sassim.transport.stp.StpSettings;

/**
 * The phys and ports of an initiator, which outlast its power, and the driver that has them now.
 */
public final class AdapterHardware {
  public static final Failure POWER_LOST =
      Failure.of(Failure.Kind.POWER_LOST, "the initiator lost power");

  final Site site;
  final Notifier notifier;
  final List<AdapterPhy> phys = new ArrayList<>();
  private final StpSettings settings;
  private final Map<SasAddress, AdapterPorts> portsByAddress = new LinkedHashMap<>();
  private final Map<SasAddress, AdapterPhy> physBySataAddress = new LinkedHashMap<>();
  private @Nullable PoweredAdapter adapter;
  private @Nullable HostDriver driver;

  public AdapterHardware(Site site, StpSettings settings, Notifier notifier) {
    this.site = site;
    this.settings = settings;
    this.notifier = notifier;
  }

  /** Adds the next phy, to the ports of the address that it identifies itself with. */
  public PhyLink addPhy(PhyLayer layer, IdentifyFrame identity) {
    Site phySite = site.phy(phys.size());
    AdapterPorts ports = portsByAddress.computeIfAbsent(identity.sasAddress(), this::newPorts);
    PhyLink link = ports.ports.addPhy(phySite, layer, identity);
    AdapterPhy phy = new AdapterPhy(phySite, phys.size(), ports, link, settings);
    phys.add(phy);
    notifier.addPhy(link);
    physBySataAddress.put(phy.sataAddress, phy);
    return link;
  }

  /** The port and transport layers, one set for each of its SAS addresses. */
  public Collection<AdapterPorts> ports() {
    return portsByAddress.values();
  }

  /** Powers the phys on, and returns what the next driver is to have. */
  public HostAdapter powerOn() {
    adapter = new PoweredAdapter(this);
    notifier.powerOn();
    ports().forEach(each -> each.ports.powerOn());
    return adapter;
  }

  /** Names who hears of events, until power off. */
  public void setDriver(HostDriver next) {
    driver = next;
  }

  public void powerOff() {
    adapter = null;
    driver = null;
    phys.forEach(phy -> phy.powerOff(POWER_LOST));
    ports().forEach(each -> each.powerOff(POWER_LOST));
    notifier.powerOff();
  }

  /** Transmits a Broadcast on one phy of each port. */
  public void broadcast(BroadcastType type) {
    Primitive primitive = PowerCycle.primitiveOf(site, type);
    ports().forEach(each -> each.ports.transmitBroadcast(primitive));
  }

  boolean isServing(PoweredAdapter candidate) {
    return adapter == candidate;
  }

  AdapterPhy phy(int identifier) {
    return phys.get(PowerCycle.checkPhy(site, identifier, phys.size()));
  }

  AdapterPorts portsOf(Route route) {
    if (route.phy().isPresent()) {
      return phy(route.phy().getAsInt()).ports;
    }
    AdapterPorts chosen = route.source().map(portsByAddress::get).orElse(null);
    checkArgument(
        chosen != null || route.source().isEmpty(),
        "%s has no phy with the address %s",
        site,
        route.source().orElse(null));
    return chosen == null ? phys.get(0).ports : chosen;
  }

  HostTransport sataTransportOf(Route route) {
    AdapterPhy direct = physBySataAddress.get(route.destination());
    return direct == null ? portsOf(route).stp.transportBy(route) : direct.sataHost().transport();
  }

  boolean isDirectSata(Route route) {
    return physBySataAddress.containsKey(route.destination());
  }

  private AdapterPorts newPorts(SasAddress address) {
    Site own = portsByAddress.isEmpty() ? site : site.part(address.toString());
    AdapterPorts made = new AdapterPorts(own, address, settings, new Events());
    made.ssp.onStrayFrame(target -> tell(listener -> listener.strayFrameReceived(target)));
    return made;
  }

  /** Calls the driver outside every state machine, unless its power is gone by then. */
  private void tell(Consumer<HostDriver> news) {
    HostDriver listener = driver;
    site.runModelLater(
        () -> {
          if (listener != null && listener == driver) {
            news.accept(listener);
          }
        });
  }

  private final class Events implements SasPorts.Listener {
    @Override
    public void linkChanged(PhyLink link) {
      AdapterPhy phy = phyOf(link);
      int identifier = phy.identifier;
      notifier.linkChanged(identifier);
      phy.changed();
      if (adapter == null) {
        return;
      }
      Optional<LinkPartner> partner = adapter.phy(identifier).partner();
      if (partner.isPresent() != phy.reportedUp) {
        phy.reportedUp = partner.isPresent();
        partner.ifPresentOrElse(
            attached -> tell(listener -> listener.linkUp(identifier, attached)),
            () -> tell(listener -> listener.linkDown(identifier)));
      }
      tell(listener -> listener.phyChanged(identifier));
    }

    @Override
    public void broadcastReceived(PhyLink link, Primitive broadcast) {
      int identifier = phyOf(link).identifier;
      BroadcastType.of(broadcast)
          .ifPresent(type -> tell(listener -> listener.broadcastReceived(identifier, type)));
    }

    private AdapterPhy phyOf(PhyLink link) {
      return requireNonNull(Iterables.find(phys, phy -> phy.link == link));
    }
  }
}
