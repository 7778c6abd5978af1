package org.sassim.port;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.LinkControl;
import org.sassim.link.identify.LogicalPhy;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.ssp.ReceiveBuffers;
import org.sassim.link.stp.StpPort;
import org.sassim.phy.Primitive;
import org.sassim.phy.ResetReason;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.port.hardware.Route;

/**
 * The phys of a device that share one SAS address, and the ports that they form: those that are
 * attached to one address make one port (4.1.4). Each frame goes to the port that leads to its
 * destination.
 */
public final class SasPorts implements PortLayer {
  /** The management application layer. */
  public interface Listener {
    /** A phy completed its link reset sequence, lost its link, or met a SATA device. */
    default void linkChanged(PhyLink phy) {}

    default void broadcastReceived(PhyLink phy, Primitive broadcast) {}

    /** NOTIFY (ENABLE SPINUP) arrived on some phy. */
    default void enableSpinup() {}

    /** As {@link TransportLayer#hardResetReceived}, once for all transport layers. */
    default void hardResetReceived(PhyLink phy, Predicate<SasAddress> isBehindPort) {}
  }

  private static final TransportLayer NO_TRANSPORT = (source, frame, length, balanced) -> {};

  private final Site site;
  private final SasAddress sasAddress;
  private final List<Listener> listeners = new ArrayList<>(1);
  private final FailedFrames failures;
  private final ReceiveBuffers receiveBuffers = new ReceiveBuffers();
  private final List<PhyLink> phys = new ArrayList<>(1);
  private final Map<Integer, PhyLink> physByIdentifier = new TreeMap<>();
  private final List<PlPm> logicalPhys = new ArrayList<>(1);
  private final Map<SasAddress, PlOc> portsByAttachedAddress = new LinkedHashMap<>();
  private final Map<SasAddress, Peer> peers = new LinkedHashMap<>();
  private final Map<Protocol, TransportLayer> initiators = new EnumMap<>(Protocol.class);
  private final Map<Protocol, TransportLayer> targets = new EnumMap<>(Protocol.class);
  private final Map<Protocol, Long> nexusLossTimes = new EnumMap<>(Protocol.class);
  private final Set<Protocol> rejected = EnumSet.noneOf(Protocol.class);
  private @Nullable Peer recentPeer;
  private @Nullable StpPort stpPort;
  private int receivingPhy;
  private long rejectToOpenLimit;
  private long maximumConnectTimeLimit;
  private long busInactivityTimeLimit;
  private boolean continueAwt;

  public SasPorts(Site site, SasAddress sasAddress, Listener listener) {
    this.site = site;
    this.sasAddress = sasAddress;
    listeners.add(listener);
    this.failures = new FailedFrames(site);
  }

  /** Adds the management of a second role that these ports play. */
  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  /** Puts a link layer on a phy that identifies itself with this frame and, in SAS-2, a REASON. */
  @CanIgnoreReturnValue
  public PhyLink addPhy(Site phySite, PhyLayer phy, IdentifyFrame identity) {
    checkArgument(
        identity.sasAddress().equals(sasAddress),
        "%s must identify itself as %s",
        phySite,
        sasAddress);
    PhyLink link = new PhyLink(phySite, phy, 0, new PhyOwner(phys.size(), identity));
    phys.add(link);
    physByIdentifier.put(identity.phyIdentifier(), link);
    return link;
  }

  /** Sets how long an unreachable destination is tried, unless its route says; zero for once. */
  public void setNexusLossTime(Protocol protocol, long ticks) {
    nexusLossTimes.put(protocol, ticks);
  }

  /** Sets the least time from an OPEN_REJECT (RETRY) to the next try (8.2.2.3.2). */
  public void setRejectToOpenLimit(long ticks) {
    rejectToOpenLimit = ticks;
  }

  /** CONTINUE AWT: whether the arbitration wait time runs on after OPEN_REJECT (RETRY). */
  public void setContinueAwt(boolean continues) {
    continueAwt = continues;
  }

  /**
   * Sets how long an SSP target port keeps a connection; zero leaves it to the port (8.2.3.4.1).
   */
  public void setMaximumConnectTimeLimit(long ticks) {
    maximumConnectTimeLimit = ticks;
  }

  /** Sets how long an SSP target port keeps a connection without sending; zero for no limit. */
  public void setBusInactivityTimeLimit(long ticks) {
    busInactivityTimeLimit = ticks;
  }

  /** Grants no SSP credit for a time, and says so with CREDIT_BLOCKED or not (7.16.4). */
  public void withholdCredit(long ticks, boolean announced) {
    receiveBuffers.stallUntil(site.now() + ticks, announced);
  }

  /**
   * Names the STP port, before power on. It asks for a connection with a {@link FrameRequest} that
   * has no frame, and hears of that request only if no connection comes of it.
   */
  public void attach(StpPort port) {
    stpPort = port;
  }

  /** Transmits a Broadcast on one phy of each port. */
  public void transmitBroadcast(Primitive broadcast) {
    portsByAttachedAddress.values().forEach(port -> port.transmitBroadcast(broadcast));
  }

  /** Transmits a Broadcast on one phy, which must have a link. */
  public void transmitBroadcast(Primitive broadcast, PhyLink via) {
    portOf(via).transmitBroadcast(broadcast, via);
  }

  /** During Frame Received, the identifier of the phy that the frame came by. */
  public int receivingPhy() {
    return receivingPhy;
  }

  public void powerOn() {
    phys.forEach(PhyLink::powerOn);
  }

  /** Fails every waiting frame, and turns the phys off. */
  public void powerOff() {
    portsByAttachedAddress
        .values()
        .forEach(port -> port.discardEverything(PortFailures.NO_PHYS_IN_PORT));
    phys.forEach(PhyLink::powerOff);
  }

  @Override
  public SasAddress sasAddress() {
    return sasAddress;
  }

  @Override
  public void attach(Protocol protocol, Role role, TransportLayer transport) {
    transports(role).put(protocol, transport);
  }

  @Override
  public void transmitFrame(FrameRequest request) {
    Peer peer = peer(request.destination());
    peer.follow(request.route(), physByIdentifier);
    portTo(peer).transmitFrame(peer, request);
  }

  @Override
  public long nexusLossTime(Protocol protocol, Route route) {
    Long usual = nexusLossTimes.get(protocol);
    return usual != null && route.nexusLossTime().isEmpty()
        ? usual
        : Ticks.of(route.nexusLossTime().orElse(Route.USUAL_NEXUS_LOSS_TIME));
  }

  @Override
  public void cancel(FrameRequest.Sender sender) {
    failures.cancel(sender);
    portsByAttachedAddress.values().forEach(port -> port.cancel(sender));
  }

  @Override
  public void smpTransmitBreak(Role role, SasAddress address) {
    for (DestinationQueue nexus : peer(address).nexuses) {
      if (nexus.protocol == Protocol.SMP && nexus.role == role) {
        nexus.port.smpTransmitBreak(nexus);
      }
    }
  }

  @Override
  public void acceptOpens(Protocol protocol, boolean accept) {
    if (accept) {
      rejected.remove(protocol);
    } else {
      rejected.add(protocol);
    }
    logicalPhys.forEach(phy -> phy.link().acceptOpens(protocol, accept));
  }

  void setReceivingPhy(int identifier) {
    receivingPhy = identifier;
  }

  FailedFrames failures() {
    return failures;
  }

  long rejectToOpenLimit() {
    return rejectToOpenLimit;
  }

  boolean continueAwt() {
    return continueAwt;
  }

  long maximumConnectTimeLimit() {
    return maximumConnectTimeLimit;
  }

  long busInactivityTimeLimit() {
    return busInactivityTimeLimit;
  }

  TransportLayer transportOf(DestinationQueue nexus) {
    return transportOf(nexus.protocol, nexus.role);
  }

  TransportLayer transportOf(Protocol protocol, Role role) {
    return transports(role).getOrDefault(protocol, NO_TRANSPORT);
  }

  PlOc portOf(PhyLink phy) {
    return portAttachedTo(phy.lastAttachedAddress());
  }

  /** Learns from an accepted OPEN how to answer an initiator (7.8.3). */
  Peer heardFrom(OpenFrame open, PlOc port) {
    Peer peer = peer(open.source());
    if (open.initiatorPort()) {
      peer.port = port;
      peer.rate = open.connectionRate().orElseThrow();
      peer.initiatorConnectionTag = open.initiatorConnectionTag();
    }
    return peer;
  }

  void broadcastReceived(PhyLink phy, Primitive broadcast) {
    listeners.forEach(listener -> listener.broadcastReceived(phy, broadcast));
  }

  void enableSpinup() {
    listeners.forEach(Listener::enableSpinup);
  }

  void powerLossExpected(PlOc port) {
    port.discardEverything(PortFailures.POWER_LOSS_EXPECTED);
    targets.values().stream().distinct().forEach(TransportLayer::powerLossExpected);
  }

  private Map<Protocol, TransportLayer> transports(Role role) {
    return role == Role.INITIATOR ? initiators : targets;
  }

  private Peer peer(SasAddress address) {
    // Frames come in streams to one peer.
    if (recentPeer == null || !recentPeer.address.equals(address)) {
      recentPeer = peers.computeIfAbsent(address, Peer::new);
    }
    return recentPeer;
  }

  private PlOc portAttachedTo(SasAddress attached) {
    return portsByAttachedAddress.computeIfAbsent(
        attached, address -> new PlOc(site, this, failures, address));
  }

  /**
   * The port that the route names; else the known way if it is up; else a port attached to the
   * peer; else whichever might do.
   */
  private PlOc portTo(Peer peer) {
    if (peer.via != null) {
      if (peer.port == null || !peer.port.isAttachedTo(peer.via.lastAttachedAddress())) {
        peer.port = portOf(peer.via);
      }
      return peer.port;
    }
    if (peer.port != null && peer.port.hasPhys()) {
      return peer.port;
    }
    PlOc direct = portsByAttachedAddress.get(peer.address);
    if (direct != null && direct.hasPhys()) {
      return direct;
    }
    if (peer.port != null) {
      return peer.port;
    }
    return phys.stream()
        .flatMap(phy -> phy.attached().stream())
        .min(Comparator.comparing(attached -> !attached.deviceType().isExpander()))
        .map(attached -> portAttachedTo(attached.sasAddress()))
        .orElseGet(() -> portAttachedTo(SasAddress.NONE));
  }

  private void hardReset(PhyLink receiver) {
    PlOc port = portOf(receiver);
    ImmutableSet<SasAddress> behindPort =
        peers.values().stream()
            .filter(peer -> peer.isBehind(port))
            .map(peer -> peer.address)
            .collect(toImmutableSet());
    for (PhyLink phy : phys) {
      if (phy != receiver
          && phy.attached().isPresent()
          && phy.lastAttachedAddress().equals(receiver.lastAttachedAddress())) {
        phy.resetWithPort();
      }
    }
    port.discardEverything(PortFailures.HARD_RESET_RECEIVED);
    failures.reportAll();
    Stream.concat(initiators.values().stream(), targets.values().stream())
        .distinct()
        .forEach(transport -> transport.hardResetReceived(behindPort::contains));
    listeners.forEach(listener -> listener.hardResetReceived(receiver, behindPort::contains));
  }

  private final class PhyOwner implements PhyLink.Owner {
    private final int index;
    private final IdentifyFrame identity;

    /** A change is reported in an event of its own, once the phy has joined or left its port. */
    private final Timer changed = site.timer("its turn to report a link", this::reportChange);

    PhyOwner(int index, IdentifyFrame identity) {
      this.index = index;
      this.identity = identity;
    }

    @Override
    public IdentifyFrame identity(ResetReason reason) {
      // Every SAS-2 phy is BREAK_REPLY capable (7.12.5), and no older one has a REASON field.
      return identity.breakReplyCapable() ? identity.withReason(reason) : identity;
    }

    @Override
    public LinkControl newLinkControl(LogicalPhy logicalPhy) {
      PlPm manager = new PlPm(SasPorts.this, phys.get(index), identity.phyIdentifier(), logicalPhy);
      rejected.forEach(protocol -> manager.link().acceptOpens(protocol, false));
      manager.link().use(receiveBuffers);
      if (stpPort != null) {
        manager.link().attach(stpPort);
      }
      logicalPhys.add(manager);
      return manager.link();
    }

    @Override
    public void linkUp() {
      changed.trigger();
    }

    @Override
    public void linkDown() {
      changed.trigger();
    }

    @Override
    public void sataChanged() {
      changed.trigger();
    }

    @Override
    public void hardResetReceived() {
      hardReset(phys.get(index));
    }

    private void reportChange() {
      listeners.forEach(listener -> listener.linkChanged(phys.get(index)));
    }
  }
}
