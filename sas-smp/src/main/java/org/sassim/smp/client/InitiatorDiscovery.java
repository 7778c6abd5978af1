package org.sassim.smp.client;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.link.identify.PhyLink;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.port.SasPorts;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverListResponse;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.DiscoverList;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.topology.Topology;

/** The management application client of the initiator phys that share one SAS address. */
public final class InitiatorDiscovery implements SasPorts.Listener {
  /** Hears of each phy of an expander that the discover process reads. */
  public interface PhyListener {
    /** If the request ignored zone groups, this initiator may have no access to the phy. */
    void phyRead(SasAddress expander, DiscoverResponse phy, boolean ignoredZoneGroups);
  }

  private final Site site;
  private final Topology.Device device;
  private final Function<InitiatorContext, Discovery> factory;
  private final Consumer<Topology> onPublished;
  private final PhyListener onPhyRead;
  private final SortedMap<Integer, PhyLink> phys = new TreeMap<>();
  private final Map<PhyLink, Integer> identifiers = new LinkedHashMap<>();
  private final Multiset<Integer> changes = TreeMultiset.create();
  private @Nullable Context context;

  public InitiatorDiscovery(
      Site site,
      Topology.Device device,
      Function<InitiatorContext, Discovery> factory,
      Consumer<Topology> onPublished,
      PhyListener onPhyRead) {
    this.onPhyRead = onPhyRead;
    this.onPublished = onPublished;
    this.site = site;
    this.device = device;
    this.factory = factory;
  }

  public void addPhy(int identifier, PhyLink phy) {
    phys.put(identifier, phy);
    identifiers.put(phy, identifier);
  }

  /** Starts a discover process that sends through this client and routes these ports. */
  public void powerOn(SasPorts ports, SmpClient client) {
    Context fresh = new Context(ports, client);
    context = fresh;
    fresh.open(() -> factory.apply(fresh));
  }

  public void powerOff() {
    if (context != null) {
      context.close();
      context = null;
    }
  }

  /** What the process last published; without power, nothing. */
  public Topology topology() {
    return context == null ? Topology.builder().build() : context.topology;
  }

  /** Has everything discovered anew. */
  public void restart() {
    tell(Discovery::start);
  }

  @Override
  public void linkChanged(PhyLink phy) {
    int identifier = requireNonNull(identifiers.get(phy));
    changes.add(identifier);
    tell(model -> model.phyChanged(identifier));
  }

  @Override
  public void broadcastReceived(PhyLink phy, Primitive broadcast) {
    int identifier = requireNonNull(identifiers.get(phy));
    BroadcastType.of(broadcast)
        .ifPresent(type -> tell(model -> model.broadcastReceived(identifier, type)));
  }

  private void tell(Consumer<Discovery> news) {
    if (context != null) {
      context.tell(news);
    }
  }

  private final class Context extends FirmwareContext implements InitiatorContext {
    private final SasPorts ports;
    private Topology topology = Topology.builder().add(device).build();

    Context(SasPorts ports, SmpClient client) {
      super(site, client);
      this.ports = ports;
    }

    @Override
    public Topology.Device device() {
      return device;
    }

    @Override
    public List<Integer> phys() {
      return List.copyOf(phys.keySet());
    }

    @Override
    public DiscoverResponse phy(int identifier) {
      PhyLink link = link(identifier);
      byte[] frame = Discover.FORMAT.newResponse(0);
      SmpFrame.PHY_IDENTIFIER.set(frame, identifier);
      Discover.SAS_ADDRESS.set(frame, device.sasAddress().toLong());
      Discover.PHY_CHANGE_COUNT.set(
          frame, changes.count(identifier) & Discover.PHY_CHANGE_COUNT.max());
      Discover.REASON.set(frame, link.reason().code());
      Discover.NEGOTIATED_LOGICAL_LINK_RATE.set(frame, link.negotiatedLogicalRate().code());
      Discover.NEGOTIATED_PHYSICAL_LINK_RATE.set(frame, link.negotiatedPhysicalRate().code());
      Discover.HARDWARE_MUXING_SUPPORTED.set(frame, link.phy().management().supportsMultiplexing());
      Discover.ATTACHED_PHY_CAPABILITIES.set(
          frame, Integer.toUnsignedLong(link.phy().management().attachedCapabilities()));
      link.attached().ifPresent(attached -> Discover.setAttached(frame, attached));
      Discover.ATTACHED_SATA_DEVICE.set(frame, link.phy().management().isSataDeviceAttached());
      return Smp.discover(identifier).readResponse(frame);
    }

    @Override
    public void setRoute(SasAddress destination, int phy, LinkRate rate) {
      setRoute(destination, phy, rate, 1);
    }

    @Override
    public void setRoute(SasAddress destination, int phy, LinkRate rate, int width) {
      checkArgument(width > 0, "a route carries at least one connection, not %s", width);
      PhyLink link = link(phy);
      if (isOpen()) {
        ports.setRoute(requireNonNull(destination), link, requireNonNull(rate), width);
      }
    }

    @Override
    public void resetLink(int phy) {
      PhyLink link = link(phy);
      if (isOpen()) {
        link.linkReset();
      }
    }

    @Override
    protected void observe(SasAddress expander, SmpRequest<?> request, SmpResponse response) {
      if (!isOpen() || !response.isAccepted()) {
        return;
      }
      if (response instanceof DiscoverResponse phy) {
        onPhyRead.phyRead(expander, phy, Discover.IGNORE_ZONE_GROUP.getOrZero(request.bytes()));
      } else if (response instanceof DiscoverListResponse list) {
        boolean ignored = DiscoverList.IGNORE_ZONE_GROUP.getOrZero(request.bytes());
        list.descriptors().stream()
            .filter(SmpResponse::isAccepted)
            .forEach(phy -> onPhyRead.phyRead(expander, phy, ignored));
      }
    }

    @Override
    public void publish(Topology found) {
      topology = requireNonNull(found);
      if (isOpen()) {
        note(
            () ->
                "discovery knows "
                    + found.devices().size()
                    + " devices and "
                    + found.problems().size()
                    + " problems");
        onPublished.accept(found);
      }
    }

    @Override
    protected PhyLink link(int identifier) {
      checkPhy(identifier);
      return requireNonNull(phys.get(identifier));
    }
  }
}
