package org.sassim.domain.driver;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sassim.domain.host.HostAdapter;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.port.hardware.LocalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.port.hardware.Submission;
import org.sassim.smp.DiscoverListResponse;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.smp.discover.process.DiscoveryHost;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.DiscoverList;
import org.sassim.smp.topology.Topology;

/** The discover process of those phys of an initiator that share one address, and what it found. */
final class PortDiscovery extends DiscoveryHost implements InitiatorContext {
  /** Who acts on what is discovered. */
  interface Listener {
    /** If the request ignored zone groups, this initiator may have no access to the phy. */
    void phyRead(Route toExpander, DiscoverResponse phy, boolean ignoredZoneGroups);

    void published(PortDiscovery source);
  }

  private final HostAdapter adapter;
  private final Topology.Device device;
  private final List<Integer> phys;
  private final Listener listener;
  private final Map<SasAddress, Route> routes = new LinkedHashMap<>();
  private Topology topology;

  PortDiscovery(HostAdapter adapter, SasAddress own, Set<Protocol> targets, Listener listener) {
    super(adapter.name(), adapter.scheduler());
    this.adapter = adapter;
    this.listener = listener;
    device =
        new Topology.Device(
            own, DeviceType.END_DEVICE, EnumSet.allOf(Protocol.class), targets, /* sata= */ false);
    phys =
        adapter.phys().stream()
            .filter(phy -> phy.sasAddress().equals(own))
            .map(LocalPhy::identifier)
            .toList();
    topology = Topology.builder().add(device).build();
  }

  /** What the process last published. */
  Topology topology() {
    return topology;
  }

  Route routeTo(SasAddress target) {
    return routes.computeIfAbsent(target, address -> Route.to(address).from(device.sasAddress()));
  }

  @Override
  public Topology.Device device() {
    return device;
  }

  @Override
  public List<Integer> phys() {
    return phys;
  }

  @Override
  public DiscoverResponse phy(int identifier) {
    checkPhy(identifier);
    return adapter.describe(identifier);
  }

  @Override
  public void setRoute(SasAddress destination, int phy, LinkRate rate) {
    setRoute(destination, phy, rate, 1);
  }

  @Override
  public void setRoute(SasAddress destination, int phy, LinkRate rate, int width) {
    checkPhy(phy);
    routes.put(destination, Route.to(destination).via(phy).withMaxRate(rate).withWidth(width));
  }

  @Override
  public void resetLink(int phy) {
    localPhy(phy).linkReset();
  }

  @Override
  public void publish(Topology found) {
    topology = requireNonNull(found);
    if (isPowered()) {
      adapter.note(
          () ->
              "discovery knows "
                  + found.devices().size()
                  + " devices and "
                  + found.problems().size()
                  + " problems");
      listener.published(this);
    }
  }

  @Override
  protected boolean isPowered() {
    return adapter.isPowered();
  }

  @Override
  protected <R extends SmpResponse> Submission<R> send(SasAddress target, SmpRequest<R> request) {
    return adapter.smp(routeTo(target), request);
  }

  @Override
  protected LocalPhy localPhy(int phy) {
    checkPhy(phy);
    return adapter.phy(phy);
  }

  @Override
  protected void observe(SasAddress expander, SmpRequest<?> request, SmpResponse response) {
    if (!isPowered() || !response.isAccepted()) {
      return;
    }
    if (response instanceof DiscoverResponse phy) {
      listener.phyRead(
          routeTo(expander), phy, Discover.IGNORE_ZONE_GROUP.getOrZero(request.bytes()));
    } else if (response instanceof DiscoverListResponse list) {
      boolean ignored = DiscoverList.IGNORE_ZONE_GROUP.getOrZero(request.bytes());
      list.descriptors().stream()
          .filter(SmpResponse::isAccepted)
          .forEach(phy -> listener.phyRead(routeTo(expander), phy, ignored));
    }
  }
}
