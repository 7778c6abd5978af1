package org.sassim.domain.driver;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sassim.domain.driver.block.BlockDriver;
import org.sassim.domain.driver.sata.SataDriver;
import org.sassim.domain.driver.ssp.SspDriver;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.SasAddress;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.process.SmpPatience;
import org.sassim.smp.topology.Topology;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/** The library's own driver: it joins discovery, SSP, SATA and the block layer. */
final class BuiltInDriver extends HostDriver implements PortDiscovery.Listener {
  /** What each of the initiator's addresses has of its own. */
  private record OwnPort(SasAddress address, PortDiscovery discovery, SspDriver ssp) {}

  private final HostAdapter adapter;
  private final DriverImage image;
  private final Map<SasAddress, OwnPort> ports = new LinkedHashMap<>();
  private final SataDriver sata;
  private final BlockDriver blocks;
  private Topology topology;

  /** The driver through which the layers call each other, so that a model can replace any. */
  private HostDriver outermost = this;

  BuiltInDriver(HostAdapter adapter, DriverImage image) {
    this.adapter = adapter;
    this.image = image;
    adapter.phys().forEach(phy -> ports.computeIfAbsent(phy.sasAddress(), this::newPort));
    sata = new SataDriver(adapter, image.sata, () -> outermost, this::allRoutesTo);
    blocks = new BlockDriver(adapter.scheduler(), new Disks(), image.blocks);
    topology = allTopologies();
  }

  void setOutermost(HostDriver driver) {
    outermost = driver;
  }

  @Override
  public void start() {
    ports.values().forEach(port -> port.discovery.run(image.newDiscovery(port.discovery)));
  }

  @Override
  public void linkUp(int phy, LinkPartner partner) {
    sata.linkUp(partner);
    if (partner.deviceType().isExpander()) {
      sata.somethingChanged();
    }
  }

  @Override
  public void linkDown(int phy) {
    sata.linkDown(phy);
  }

  @Override
  public void phyChanged(int phy) {
    portOf(phy).discovery.tell(model -> model.phyChanged(phy));
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    portOf(phy).discovery.tell(model -> model.broadcastReceived(phy, type));
    if (type == BroadcastType.ASYNCHRONOUS_EVENT) {
      portOf(phy).ssp.asynchronousEvent();
    } else if (type == BroadcastType.CHANGE) {
      sata.somethingChanged();
    }
  }

  @Override
  public void strayFrameReceived(SasAddress target) {
    portTo(target).ssp.heardFrom(target);
  }

  @Override
  public Topology topology() {
    OwnPort only = ports.get(image.onlyPort);
    return only == null ? topology : only.discovery.topology();
  }

  @Override
  public Route routeTo(SasAddress target) {
    return portTo(target).discovery.routeTo(target);
  }

  @Override
  public void rediscover() {
    ports.values().forEach(port -> port.discovery.tell(Discovery::start));
  }

  @Override
  public Pending<byte[]> read(List<SasAddress> disk, Lun lun, long blockAddress, int count) {
    return blocks.read(disk, lun, blockAddress, count);
  }

  @Override
  public Pending<Void> write(List<SasAddress> disk, Lun lun, long blockAddress, byte[] data) {
    return blocks.write(disk, lun, blockAddress, data);
  }

  @Override
  public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
    Optional<Topology.Device> found = outermost.topology().device(target);
    if (isSata(target, found)) {
      return sata.scsi(target, request, sata.mark());
    }
    Pending<ScsiResult> bySsp = portTo(target).ssp.send(target, request);
    return found.isPresent() ? bySsp : orElseByStp(bySsp, target, request);
  }

  @Override
  public Pending<TaskResponse> manage(
      SasAddress target, TaskFunction function, Lun lun, int tagToManage) {
    return isSata(target, outermost.topology().device(target))
        ? sata.manage(target, function, lun, tagToManage)
        : portTo(target).ssp.manage(target, function, lun, tagToManage);
  }

  @Override
  public Pending<AtaResult> ata(SasAddress target, AtaCommand command) {
    return sata.ata(target, command);
  }

  @Override
  public Pending<AtaResult> softReset(SasAddress target) {
    return sata.softReset(target);
  }

  @Override
  public Pending<byte[]> smp(Route route, byte[] request) {
    return SmpPatience.limit(adapter.smp(route, request), SmpPatience.USUAL);
  }

  @Override
  public void phyRead(Route toExpander, DiscoverResponse phy, boolean ignoredZoneGroups) {
    image.observer.accept(toExpander.destination(), phy);
    if (!ignoredZoneGroups) {
      sata.phyDiscovered(toExpander, phy);
    }
  }

  @Override
  public void published(PortDiscovery source) {
    topology = allTopologies();
    requireNonNull(ports.get(source.device().sasAddress()))
        .ssp
        .topologyChanged(source.topology()::contains);
    sata.topologyChanged(topology::contains);
  }

  private boolean isSata(SasAddress target, Optional<Topology.Device> found) {
    // What is known from another port must not lead a confined request there.
    return found
        .map(Topology.Device::sata)
        .orElseGet(() -> image.onlyPort == null && sata.knows(target));
  }

  /** Of a target that discovery has not found, only its OPEN_REJECT tells that it is SATA. */
  private Pending<ScsiResult> orElseByStp(
      Pending<ScsiResult> bySsp, SasAddress target, ScsiRequest request) {
    Promise<ScsiResult> result = adapter.scheduler().promise(() -> request + " to " + target);
    long mark = sata.mark();
    bySsp
        .onSuccess(result::succeed)
        .onFailure(
            cause -> {
              if (cause.openReject().orElse(null) == Primitive.OPEN_REJECT_PROTOCOL_NOT_SUPPORTED) {
                result
                    .onBehalf(() -> sata.scsi(target, request, mark))
                    .onSuccess(result::succeed)
                    .onFailure(again -> result.fail(again.failure()));
              } else {
                result.fail(cause.failure());
              }
            });
    return result.pending();
  }

  private OwnPort newPort(SasAddress own) {
    return new OwnPort(
        own,
        new PortDiscovery(adapter, own, image.targets, this),
        new SspDriver(
            adapter,
            image.ssp,
            new TargetPaths(adapter, own, () -> outermost),
            image.lastTagsOf(own)));
  }

  private OwnPort portOf(int phy) {
    return requireNonNull(ports.get(adapter.phy(phy).sasAddress()));
  }

  /** The first address of the initiator that has found a target, or else its very first. */
  private OwnPort portTo(SasAddress target) {
    if (image.onlyPort != null) {
      return requireNonNull(ports.get(image.onlyPort));
    }
    for (OwnPort port : ports.values()) {
      if (ports.size() == 1 || port.discovery.topology().contains(target)) {
        return port;
      }
    }
    return portOf(0);
  }

  private List<Route> allRoutesTo(SasAddress target) {
    return ports.values().stream()
        .filter(port -> port.discovery.topology().contains(target))
        .map(port -> port.discovery.routeTo(target))
        .toList();
  }

  private Topology allTopologies() {
    if (ports.size() == 1) {
      return portOf(0).discovery.topology();
    }
    Topology.Builder all = Topology.builder();
    ports.values().forEach(port -> all.addAll(port.discovery.topology()));
    return all.build();
  }

  /** The layers below the block layer. The best port is the lowest that discovery finds. */
  private final class Disks implements BlockDriver.Disks {
    @Override
    public BlockDriver.Path pathTo(List<SasAddress> disk, Lun lun) {
      SasAddress target = Iterables.find(disk, outermost.topology()::contains, disk.get(0));
      return new BlockDriver.Path(portTo(requireNonNull(target)).address, target, lun);
    }

    @Override
    public Pending<ScsiResult> scsi(SasAddress target, ScsiRequest request) {
      return outermost.scsi(target, request);
    }

    @Override
    public boolean isSspPort(SasAddress port) {
      return outermost.topology().device(port).filter(found -> !found.sata()).isPresent();
    }

    @Override
    public void spent(Duration time) {
      image.processingNanos += time.toNanos();
    }

    @Override
    public long mark() {
      return sata.mark();
    }

    @Override
    public Optional<Failure> replacementSince(long mark, BlockDriver.Path path) {
      return sata.replacementSince(mark, path.target());
    }
  }
}
