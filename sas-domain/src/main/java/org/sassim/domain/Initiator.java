package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.adapter.AdapterHardware;
import org.sassim.domain.driver.DriverImage;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.link.identify.PhyLink;
import org.sassim.link.notify.Notifier;
import org.sassim.phy.LinkRate;
import org.sassim.phy.model.Pending;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.port.hardware.Route;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.client.SmpClient;
import org.sassim.smp.topology.Topology;
import org.sassim.smp.zoning.ZoneManager;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.ssp.FrameText;

/**
 * A host adapter: an SSP, STP and SMP initiator. Its requests go to its {@link HostDriver}, and are
 * described here as the built-in one serves them. Each goes out on the wire, whether or not
 * discovery found its target.
 */
public final class Initiator extends Device {
  private static final ImmutableSet<Protocol> PROTOCOLS =
      Sets.immutableEnumSet(EnumSet.allOf(Protocol.class));

  private final ImmutableList<Phy> phys;
  private final Notifier notifier = new Notifier(site(), this::isSpinUpAwaitedOn);
  final InitiatorRequests requests = new InitiatorRequests(this);
  private final ZoneManager zoneManager = Zones.managerOn(this);
  private final AdapterHardware hardware;
  private final Set<Protocol> initiators;
  private final Set<Protocol> targets;
  private final Optional<TargetMode> targetMode;
  final DriverImage image;
  private BiFunction<HostAdapter, HostDriver, HostDriver> model;
  private @Nullable HostDriver driver;
  private boolean hasStoppedDriver;

  Initiator(Domain domain, String name, InitiatorOptions options) {
    super(domain, name);
    hardware = new AdapterHardware(site(), options.stpSettings(), notifier);
    image = new DriverImage(options.builtIn, zoneManager::observe);
    model = options.driver;
    initiators = options.initiatorsOr(PROTOCOLS);
    targets = options.targetsOr(options.builtIn.targets);
    ImmutableList.Builder<Phy> made = ImmutableList.builder();
    for (int phy = 0; phy < options.phys; phy++) {
      SasAddress address = options.addressOf(phy);
      IdentifyFrame identity =
          IdentifyFrame.of(
              DeviceType.END_DEVICE, initiators, targets, options.deviceName(), address, phy);
      PhysicalPhy connector = new PhysicalPhy(site().phy(phy), options.phySettings.withSata());
      PhyLink link = hardware.addPhy(connector, options.ofItsAge(identity));
      made.add(new Phy(this, phy, address, link, connector));
    }
    phys = made.build();
    targetMode =
        Optional.ofNullable(options.sspTarget)
            .map(disk -> new TargetMode(this, hardware, disk, options.sspTargetCalls));
  }

  @Override
  public List<Phy> phys() {
    return phys;
  }

  /**
   * Reads blocks, as a driver does: it learns the block size, retries after a unit attention or a
   * transport error, waits for a disk that is becoming ready, and turns to a disk's other port if
   * it loses the first. Operations that are outstanding together may run in any order.
   */
  public Pending<byte[]> read(Target target, long blockAddress, int blocks) {
    return read(target, Lun.ZERO, blockAddress, blocks);
  }

  /** Like {@link #read(Target, long, int)}, from another logical unit. */
  public Pending<byte[]> read(Target target, Lun lun, long blockAddress, int blocks) {
    checkBlockAddress(target, blockAddress);
    checkArgument(blocks >= 0, "%s cannot read %s blocks from %s", this, blocks, target);
    Supplier<String> what =
        () ->
            "read of "
                + blocks
                + (blocks == 1 ? " block" : " blocks")
                + " at block "
                + blockAddress;
    return requests.submit(
        what,
        () -> what.get() + " from " + target,
        target,
        /* repeatable= */ true,
        () -> driver().read(InitiatorRequests.portsOf(target), lun, blockAddress, blocks));
  }

  /** Writes a copy of whole blocks, with the retries of {@link #read(Target, long, int)}. */
  public Pending<Void> write(Target target, long blockAddress, byte[] data) {
    return write(target, Lun.ZERO, blockAddress, data);
  }

  /** Like {@link #write(Target, long, byte[])}, to another logical unit. */
  public Pending<Void> write(Target target, Lun lun, long blockAddress, byte[] data) {
    checkBlockAddress(target, blockAddress);
    byte[] copy = data.clone();
    int length = data.length;
    Supplier<String> what = () -> "write of " + length + " bytes at block " + blockAddress;
    return requests.submit(
        what,
        () -> what.get() + " to " + target,
        target,
        /* repeatable= */ true,
        () -> driver().write(InitiatorRequests.portsOf(target), lun, blockAddress, copy));
  }

  /**
   * Sends a SCSI command, and yields whatever status came back. It fails only if none does: after a
   * timeout, an abort or a transport error. For a SATA disk the initiator translates it to ATA.
   */
  public Pending<ScsiResult> scsi(Target target, ScsiRequest request) {
    return send(request, target, address -> driver().scsi(address, request));
  }

  /**
   * Sends an ATA command to a SATA disk, and yields whatever registers came back. It fails only if
   * none do: after a timeout, a reset or a refused connection.
   */
  public Pending<AtaResult> ata(Target target, AtaCommand command) {
    return send(command, target, address -> driver().ata(address, command));
  }

  /** Resets a SATA disk by SRST, which fails the commands that it has. It yields the signature. */
  public Pending<AtaResult> softReset(Target target) {
    return send("soft reset", target, address -> driver().softReset(address));
  }

  /**
   * Sends a task management function for LUN 0 or the I_T nexus. Commands of this initiator that it
   * aborts fail. A refusal is a response like any other.
   */
  public Pending<TaskResponse> manage(Target target, TaskFunction function) {
    return manage(target, function, Lun.ZERO);
  }

  /** Like {@link #manage(Target, TaskFunction)}, for another logical unit. */
  public Pending<TaskResponse> manage(Target target, TaskFunction function, Lun lun) {
    checkArgument(
        !function.usesTagToManage(), "%s needs a tag; give it as the fourth argument", function);
    return manage(target, function, lun, 0);
  }

  /** Sends ABORT TASK or QUERY TASK for a command that was given {@link ScsiRequest#withTag}. */
  public Pending<TaskResponse> manage(Target target, TaskFunction function, Lun lun, int tag) {
    checkArgument(tag >= 0 && tag <= 0xFFFF, "a tag must be from 0 to 65535, but is %s", tag);
    return send(function, target, address -> driver().manage(address, function, lun, tag));
  }

  /** Whether discovery has found the target; for a device with several ports, any of them. */
  public boolean sees(Target target) {
    domain().checkOwnTarget(target);
    return discoveredAddress(target).isPresent();
  }

  /**
   * What discovery has found, with the problems that it met. {@link Domain#topology} is the truth.
   */
  public Topology topology() {
    return domain()
        .inventory()
        .withNames(driver == null ? Topology.builder().build() : driver.topology());
  }

  /** Starts to discover everything anew, also the expanders that discovery has given up. */
  public void rediscover() {
    checkPowered();
    driver().rediscover();
  }

  /** Sends any bytes as an SMP request, and yields what came back. Neither frame has its CRC. */
  public Pending<byte[]> smp(Target target, byte[] request) {
    return send("SMP request", target, address -> driver().smp(driver().routeTo(address), request));
  }

  /** Sends an SMP request from {@link Smp}. A refusal is a response like any other. */
  public <R extends SmpResponse> Pending<R> smp(Target target, SmpRequest<R> request) {
    return smp(target, request, address -> driver().routeTo(address));
  }

  /** Sends through the port of a phy, even to an address that discovery has not found there. */
  <R extends SmpResponse> Pending<R> smpThrough(
      Phy phy, SasAddress address, SmpRequest<R> request) {
    Route through = Route.to(address).via(phy.identifier()).withRate(LinkRate.G1);
    return smp(Target.at(address), request, unused -> through);
  }

  private <R extends SmpResponse> Pending<R> smp(
      Target target, SmpRequest<R> request, Function<SasAddress, Route> route) {
    return send(
        request.function(),
        target,
        address ->
            SmpClient.read(
                scheduler(), request, driver().smp(route.apply(address), request.bytes())));
  }

  /**
   * Acts as the zone manager: replaces the zoning of the expanders that it can reach, over SMP. Let
   * the domain settle afterwards, so that the hosts discover what has changed. A failure before the
   * first activation leaves the old zoning whole, and a later one names the expanders that have
   * changed.
   */
  public Pending<ZoneAssignment> zone(Consumer<Zones> plan) {
    checkPowered();
    Zones zones = new Zones(this);
    plan.accept(zones);
    return zones.applyBy(zoneManager);
  }

  /** Transmits a Broadcast on one phy of each port, as soon as that phy is idle. */
  public void broadcast(BroadcastType type) {
    checkPowered();
    hardware.broadcast(type);
  }

  /**
   * Whether it sends NOTIFY (ENABLE SPINUP) to the SAS disks on its own cables, as it does at
   * first. A disk that gets none on either port stays NOT READY (7.2.5.3.2).
   */
  public void setEnablesSpinUp(boolean enables) {
    notifier.setEnablesSpinUp(enables);
  }

  /**
   * Sends NOTIFY (POWER LOSS EXPECTED) to the SAS disks on its own cables. They clear all commands,
   * and reject connections for their POWER LOSS TIMEOUT (7.2.5.3.3).
   */
  public void notifyPowerLossExpected() {
    checkPowered();
    notifier.notifyPowerLossExpected();
  }

  @Override
  void rescheduleNotify() {
    notifier.reschedule();
  }

  @Override
  void start() {
    HostAdapter adapter = hardware.powerOn();
    targetMode.ifPresent(TargetMode::powerOn);
    site()
        .runModel(
            () -> {
              driver = image.boot(adapter, model);
              hasStoppedDriver = false;
              hardware.setDriver(driver);
              driver.start();
            });
  }

  @Override
  void stop() {
    requests.failAll(AdapterHardware.POWER_LOST);
    hardware.powerOff();
    targetMode.ifPresent(TargetMode::powerOff);
    try {
      stopDriver();
    } finally {
      driver = null;
    }
  }

  /** A closed domain can still be asked for the driver's topology. */
  void stopDriver() {
    if (driver != null && !hasStoppedDriver) {
      hasStoppedDriver = true;
      site().runModel(driver::stop);
    }
  }

  /** Gives the next power on another driver, until the result is run. */
  Runnable replaceDriver(BiFunction<HostAdapter, HostDriver, HostDriver> factory) {
    BiFunction<HostAdapter, HostDriver, HostDriver> own = model;
    model = factory;
    return () -> model = own;
  }

  @Override
  Topology.Device describe(SasAddress address) {
    return new Topology.Device(
        address, DeviceType.END_DEVICE, initiators, targets, /* sata= */ false);
  }

  /** Uses only the port with this address, until the result is run. */
  Runnable confineTo(SasAddress port) {
    checkPowered();
    image.confineTo(port);
    if (!driver().routeTo(port).source().equals(Optional.of(port))) {
      image.confineTo(null);
      throw new IllegalStateException(this + " has a driver of its own, which chooses the port");
    }
    return () -> image.confineTo(null);
  }

  private HostDriver driver() {
    checkState(driver != null, "%s has no driver, since its factory failed", this);
    return driver;
  }

  /** Makes a request for the first port of a target that discovery has found, or else its first. */
  private <T> Pending<T> send(
      Object what, Target target, Function<SasAddress, Pending<T>> request) {
    requireNonNull(what);
    Supplier<SasAddress> address = () -> discoveredAddress(target).orElseGet(target::sasAddress);
    SasAddress first = address.get();
    return requests.submit(
        () -> what instanceof ScsiRequest command ? FrameText.of(command) : what.toString(),
        () -> what + " to " + domain().inventory().nameOf(first),
        target,
        /* repeatable= */ false,
        () -> request.apply(address.get()));
  }

  private Optional<SasAddress> discoveredAddress(Target target) {
    if (driver != null) {
      for (SasAddress port : InitiatorRequests.portsOf(target)) {
        if (driver.topology().contains(port)) {
          return Optional.of(port);
        }
      }
    }
    return Optional.empty();
  }

  private static void checkBlockAddress(Target target, long blockAddress) {
    checkArgument(
        blockAddress >= 0, "%s has no block %s; block addresses start at 0", target, blockAddress);
  }
}
