package org.sassim.expander.bridge;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.frame.OpenFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.stp.SataChannel;
import org.sassim.link.stp.StpConnection;
import org.sassim.link.stp.StpPort;
import org.sassim.phy.LinkRate;
import org.sassim.phy.PhyEventSource;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Timer;
import org.sassim.phy.layer.Occupancy;
import org.sassim.phy.layer.PhyEvents;
import org.sassim.phy.model.Failure;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.port.FrameRequest;
import org.sassim.port.Role;
import org.sassim.port.SasPorts;
import org.sassim.port.TransmissionStatus;
import org.sassim.port.hardware.Route;

/**
 * The STP target port of a bridge: which connections it accepts, opens and closes (7.17.5, 7.17.6).
 * It is an ordinary SAS port, on a hidden link to the ECR that is up while the SATA link is.
 */
final class StpTargetPort implements StpPort {
  /** The rest of the bridge. */
  interface Owner {
    /** The hidden link can carry connections. */
    void portReady();

    /** An initiator was lost, and its affiliation cleared. */
    void nexusLost();
  }

  private final Site site;
  private final BridgeSettings settings;
  private final Affiliations affiliations;
  private final Owner owner;
  private final PhyEvents events;
  private final HiddenLink hiddenLink;
  private final SasPorts ports;
  private final PhyLink portEnd;
  private final Map<SasAddress, Initiator> initiators = new LinkedHashMap<>();
  private final Timer review;
  private final Timer inactivityLimit;
  private final Timer connectLimit;

  private @Nullable Device device;
  private @Nullable StpConnection connection;
  private boolean overtime;

  /** The SATA device, while it takes connections. */
  private record Device(Relay relay, SataChannel channel, LinkRate rate) {}

  StpTargetPort(
      Site site,
      BridgeSettings settings,
      PhyEvents events,
      HiddenLink.Factory toEcr,
      SasAddress address,
      Affiliations affiliations,
      Owner owner) {
    this.site = site;
    this.settings = settings;
    this.affiliations = affiliations;
    this.owner = owner;
    this.events = events;
    review = site.timer("its turn to ask for a connection", this::requestConnections);
    inactivityLimit = site.timer("the STP bus inactivity time limit", this::closeIfIdle);
    connectLimit = site.timer("the STP maximum connect time limit", this::runOutOfTime);
    hiddenLink = toEcr.make(owner::portReady);
    ports =
        new SasPorts(
            site,
            address,
            new SasPorts.Listener() {
              @Override
              public void linkChanged(PhyLink unused) {
                owner.portReady();
              }
            });
    ports.attach(this);
    portEnd =
        ports.addPhy(
            site,
            hiddenLink.portEnd(),
            IdentifyFrame.of(
                DeviceType.END_DEVICE, Set.of(), Set.of(Protocol.STP), address, address, 0));
  }

  void enable() {
    hiddenLink.link().powerOn();
    ports.powerOn();
  }

  /** The loss of the hidden link breaks a connection, as 7.17.6 asks. */
  void disable() {
    if (device != null) {
      device.relay.stop();
      device = null;
    }
    forgetConnection();
    requestConnections();
    ports.powerOff();
    hiddenLink.link().powerOff();
  }

  boolean isReady() {
    return portEnd.attached().isPresent() && hiddenLink.link().attached().isPresent();
  }

  /** Starts to take connections. */
  void serve(Relay relay, SataChannel channel, LinkRate rate) {
    device = new Device(relay, channel, rate);
    if (relay instanceof PassThrough) {
      channel.whenSyncReceived(this::syncReceived);
    }
    wake();
  }

  /** A FIS may wait, or an affiliation has ended. */
  void wake() {
    if (connection == null) {
      review.trigger();
    }
  }

  @Override
  public Primitive answerTo(OpenFrame open) {
    if (device == null) {
      return Primitive.OPEN_REJECT_NO_DESTINATION;
    }
    if (open.connectionRate().orElseThrow().isFasterThan(device.rate)) {
      return Primitive.OPEN_REJECT_CONNECTION_RATE_NOT_SUPPORTED;
    }
    return affiliations.admits(open.source())
        ? Primitive.OPEN_ACCEPT
        : Primitive.OPEN_REJECT_STP_RESOURCES_BUSY;
  }

  @Override
  public void connectionOpened(StpConnection opened) {
    if (device == null) {
      return; // The hidden link is about to go down.
    }
    setConnection(opened);
    events.count(PhyEventSource.CONNECTION);
    affiliations.connected(opened.peer());
    initiators.computeIfAbsent(opened.peer(), Initiator::new).withdraw();
    if (settings.maximumConnectTimeLimit != 0) {
      connectLimit.start(settings.maximumConnectTimeLimit);
    }
    device.channel.setThrottling(settings.throttles || !device.rate.isFasterThan(opened.rate()));
    opened.channel().whenSyncReceived(this::syncReceived);
    device.relay.connect(opened.peer(), opened.channel());
  }

  @Override
  public void connectionEnded(StpConnection ended) {
    if (connection != null) {
      forgetConnection();
      requireNonNull(device).relay.disconnect();
      wake();
    }
  }

  @Override
  public void closeReceived(SasAddress peer, Primitive close) {
    if (close == Primitive.CLOSE_CLEAR_AFFILIATION) {
      affiliations.clear(peer);
      wake();
    }
  }

  /** For observers, the SATA link is in use for as long as the connection lasts. */
  private void setConnection(@Nullable StpConnection next) {
    events.occupancy().change(useWith(connection), useWith(next), site.now());
    connection = next;
  }

  private static Occupancy.Use useWith(@Nullable StpConnection connection) {
    return connection == null ? Occupancy.Use.IDLE : Occupancy.Use.CONNECTED;
  }

  private void forgetConnection() {
    setConnection(null);
    overtime = false;
    inactivityLimit.stop();
    connectLimit.stop();
  }

  private void requestConnections() {
    ports.setNexusLossTime(Protocol.STP, settings.nexusLossTime);
    ports.setRejectToOpenLimit(settings.rejectToOpenLimit);
    for (Initiator initiator : initiators.values()) {
      if (device == null
          || !affiliations.serves(initiator.address)
          || !device.relay.hasFisFor(initiator.address)) {
        initiator.withdraw();
      } else if (connection == null) {
        initiator.request();
      }
    }
  }

  /** Every exchange ends with SATA_SYNC from both sides, so the idle time starts at the last. */
  private void syncReceived() {
    if (overtime) {
      closeIfIdle();
    } else if (connection != null && settings.busInactivityTimeLimit != 0) {
      inactivityLimit.start(settings.busInactivityTimeLimit);
    }
  }

  private void runOutOfTime() {
    overtime = true;
    closeIfIdle();
  }

  private void closeIfIdle() {
    if (connection != null && connection.channel().isIdle()) {
      connection.close(Primitive.CLOSE_NORMAL);
    }
  }

  /** An initiator that has had a connection, and the request for the next. */
  private final class Initiator implements FrameRequest.Sender {
    final SasAddress address;
    private final FrameRequest request = new FrameRequest(Protocol.STP, Role.TARGET, this);
    private boolean requested;

    Initiator(SasAddress address) {
      this.address = address;
      request.address(Route.to(address), 0);
    }

    void request() {
      if (!requested) {
        requested = true;
        ports.transmitFrame(request);
      }
    }

    void withdraw() {
      if (requested) {
        requested = false;
        ports.cancel(this);
      }
    }

    @Override
    public void transmissionStatus(TransmissionStatus status) {
      // The request has no frame, and only asks for the connection.
    }

    /** An initiator that refuses for good is as lost as one that does not answer. */
    @Override
    public void transmissionFailed(Failure failure) {
      requested = false;
      if (failure.kind() == Failure.Kind.BROKEN) {
        wake();
      } else {
        site.trace(Layer.PORT, TraceEvent.Kind.NOTE, "lost initiator " + address + ": " + failure);
        affiliations.nexusLost(address);
        owner.nexusLost();
      }
    }
  }
}
