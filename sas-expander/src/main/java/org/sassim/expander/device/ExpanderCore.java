package org.sassim.expander.device;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.connection.Ecm;
import org.sassim.expander.connection.Router;
import org.sassim.expander.route.ExpanderBasedRouteTable;
import org.sassim.expander.route.PhyBasedRouteTable;
import org.sassim.expander.route.RouteTable;
import org.sassim.expander.zoning.Zoning;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;

/**
 * An expander without its firmware: the phys, the ports that they form, and the expander function
 * (4.6.1).
 */
public final class ExpanderCore {
  /** The time in which a dword crosses the expander. */
  public static final long LATENCY = 100 * Ticks.NANOSECOND;

  private final Site site;
  private final ExpanderSettings settings;
  private final ExpanderRouter router;
  private final Ecm ecm;
  private final Bpp bpp;
  private final Zoning zoning;
  private final RejectRules rejectRules;
  private final PhyBasedRouteTable phyBasedRouteTable;
  private final ExpanderBasedRouteTable expanderBasedRouteTable;
  private final ImmutableList<ExpanderPhy> phys;
  private final InternalLink smpTargetLink;
  private final @Nullable InternalLink smpInitiatorLink;
  private final Map<SasAddress, ExpanderPort> ports = new LinkedHashMap<>();
  private final List<Consumer<ExpanderPhy>> linkListeners = new ArrayList<>();

  private boolean powered;
  private int powerCycle;
  private boolean selfConfiguring;

  /** An expander that is powered off, with one phy layer for each phy of the settings. */
  public ExpanderCore(Site site, ExpanderSettings settings, List<? extends PhyLayer> layers) {
    checkArgument(
        layers.size() == settings.phys(),
        "%s has %s phys, but was given %s",
        site,
        settings.phys(),
        layers.size());
    this.site = site;
    this.settings = settings;
    router = new ExpanderRouter(this);
    ecm = new Ecm(site, router);
    bpp = new Bpp(this);
    zoning = new Zoning(new ZoningView(this), settings.zoning());
    rejectRules = new RejectRules(this);
    phyBasedRouteTable = new PhyBasedRouteTable(settings.routeIndexes(), ecm::routesChanged);
    expanderBasedRouteTable =
        new ExpanderBasedRouteTable(settings.maxRoutedAddresses(), ecm::routesChanged);
    phys =
        IntStream.range(0, layers.size())
            .mapToObj(identifier -> new ExpanderPhy(this, identifier, layers.get(identifier)))
            .collect(toImmutableList());
    smpTargetLink = new InternalLink(this, phys.size(), "SMP target", () -> {});
    smpInitiatorLink =
        settings.selfConfiguring()
            ? new InternalLink(this, phys.size() + 1, "SMP initiator", () -> {})
            : null;
  }

  public Site site() {
    return site;
  }

  public ExpanderSettings settings() {
    return settings;
  }

  public SasAddress sasAddress() {
    return settings.sasAddress();
  }

  public ImmutableList<ExpanderPhy> phys() {
    return phys;
  }

  public ExpanderPhy phy(int identifier) {
    if (identifier < 0 || identifier >= phys.size()) {
      throw new IllegalArgumentException(
          site + " has no phy " + identifier + "; its phys are 0 to " + (phys.size() - 1));
    }
    return phys.get(identifier);
  }

  /** A live view of the ports, oldest first. */
  public Collection<ExpanderPort> ports() {
    return Collections.unmodifiableCollection(ports.values());
  }

  public Optional<ExpanderPort> portAttachedTo(SasAddress address) {
    return Optional.ofNullable(ports.get(address));
  }

  public Zoning zoning() {
    return zoning;
  }

  /** The ECM's decisions, which can be asked for without effect. */
  public Router router() {
    return router;
  }

  /** Has the waiting connection requests decided anew. */
  public void routesChanged() {
    ecm.routesChanged();
  }

  public Bpp bpp() {
    return bpp;
  }

  /** EXPANDER CHANGE COUNT, which follows the Broadcast (Change)s that this expander originates. */
  public int changeCount() {
    return bpp.changeCount();
  }

  public RejectRules rejectRules() {
    return rejectRules;
  }

  /** The table of an externally configurable expander. That of any other has no index. */
  public PhyBasedRouteTable phyBasedRouteTable() {
    return phyBasedRouteTable;
  }

  /** The table of a self-configuring expander. That of any other has no room. */
  public ExpanderBasedRouteTable expanderBasedRouteTable() {
    return expanderBasedRouteTable;
  }

  /** The SELF CONFIGURING bit. While it is set, a request without a route gets RETRY (4.7.2). */
  public boolean isSelfConfiguring() {
    return selfConfiguring;
  }

  /** Sets the bit alone. Whoever clears it also originates the Broadcast (Change). */
  public void setSelfConfiguring(boolean configuring) {
    selfConfiguring = configuring;
  }

  /**
   * Tells a listener of each phy whose link comes up or goes down, after the ports have changed.
   */
  public void addLinkListener(Consumer<ExpanderPhy> listener) {
    linkListeners.add(listener);
  }

  /** The phy on which to build the SMP target port. Its builder powers it on and off. */
  public PhyLayer smpTargetPhy() {
    return smpTargetLink.portEnd();
  }

  /** The same for the SMP initiator port, which only a self-configuring expander has. */
  public Optional<PhyLayer> smpInitiatorPhy() {
    return Optional.ofNullable(smpInitiatorLink).map(InternalLink::portEnd);
  }

  /** The phy of the SMP target port's present or last connection, unless that is internal. */
  public OptionalInt phyConnectedToSmpTarget() {
    return ecm.lastPartnerOf(smpTargetLink.number()).stream()
        .filter(phy -> phy < phys.size())
        .findFirst();
  }

  /** The source zone group of the SMP target port's last connection. */
  public int zoneGroupConnectedToSmpTarget() {
    int target = smpTargetLink.number();
    OptionalInt phy = ecm.lastPartnerOf(target);
    return phy.isPresent() ? zoning.sourceGroup(phy.getAsInt(), ecm.openAt(target)) : 0;
  }

  public boolean isPowered() {
    return powered;
  }

  public void powerOn() {
    if (!powered) {
      powered = true;
      smpTargetLink.link().powerOn();
      if (smpInitiatorLink != null) {
        smpInitiatorLink.link().powerOn();
      }
      phys.forEach(ExpanderPhy::powerOn);
    }
  }

  /** Takes every link down, and loses every route, count and setting. */
  public void powerOff() {
    if (powered) {
      powered = false;
      powerCycle++;
      phys.forEach(ExpanderPhy::powerOff);
      smpTargetLink.link().powerOff();
      if (smpInitiatorLink != null) {
        smpInitiatorLink.link().powerOff();
      }
      bpp.reset();
      zoning.powerOff();
      rejectRules.reset();
      phyBasedRouteTable.reset();
      expanderBasedRouteTable.reset();
      selfConfiguring = false;
    }
  }

  Ecm ecm() {
    return ecm;
  }

  public RouteTable routeTable() {
    return settings.externallyConfigurable() ? phyBasedRouteTable : expanderBasedRouteTable;
  }

  InternalLink smpTargetLink() {
    return smpTargetLink;
  }

  /** How often the power was switched off. */
  int powerCycle() {
    return powerCycle;
  }

  IdentifyFrame identity(int phy, ResetReason reason) {
    IdentifyFrame identity =
        IdentifyFrame.of(
            DeviceType.EXPANDER,
            settings.initiators(),
            settings.targets(),
            sasAddress(),
            sasAddress(),
            phy);
    return settings.sas11() ? identity.asSas11() : identity.withReason(reason);
  }

  ExpanderPort join(IdentifyFrame attached, ExpanderPhy phy) {
    ExpanderPort port =
        ports.computeIfAbsent(attached.sasAddress(), unused -> new ExpanderPort(attached));
    port.add(phy);
    portsChanged();
    return port;
  }

  void leave(ExpanderPort port, ExpanderPhy phy) {
    port.remove(phy);
    if (port.phys().isEmpty()) {
      ports.remove(port.attachedAddress());
    }
    portsChanged();
  }

  /** Broadcast Event Notify (Identification Sequence Complete) or (Phy Not Ready). */
  void linkChanged(ExpanderPhy phy, @Nullable ExpanderPort cause) {
    bpp.phyChanged(phy, cause);
    linkListeners.forEach(listener -> listener.accept(phy));
  }

  private void portsChanged() {
    router.linksChanged();
    ecm.routesChanged();
  }

  @Override
  public String toString() {
    return site.toString();
  }
}
