package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.driver.BlockDriver;
import org.sassim.domain.driver.ScsiDriver;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.link.DeviceType;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.IdentifyFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.port.SasPorts;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.Smp;
import org.sassim.smp.SmpRequest;
import org.sassim.smp.SmpResponse;
import org.sassim.smp.ZoneAssignment;
import org.sassim.smp.topology.Topology;
import org.sassim.smp.zoning.ZoneManager;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaResult;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;
import org.sassim.transport.stp.SataHost;

/**
 * A host adapter: an SSP, STP and SMP initiator. Each request goes out on the wire, whether or not
 * discovery found its target.
 */
public final class Initiator extends Device {
  private static final ImmutableSet<Protocol> PROTOCOLS =
      Sets.immutableEnumSet(EnumSet.allOf(Protocol.class));

  private final Map<SasAddress, InitiatorStack> stacks = new LinkedHashMap<>();
  private final ImmutableList<Phy> phys;
  private final BlockDriver blockDriver;
  private final Notifier notifier = new Notifier(this, Notifier.Turns.ALL_AT_ONCE);
  private final ZoneManager zoneManager = Zones.managerOn(this);

  Initiator(Domain domain, String name, InitiatorOptions options) {
    super(domain, name);
    ErrorRecovery recovery = options.driver.newRecovery();
    blockDriver = new BlockDriver(site(), options.driver, recovery);
    BiFunction<Site, SasPorts, ScsiDriver> newDriver =
        (site, ports) -> new ScsiDriver(site, ports, options.driver, recovery, this::hardReset);
    ImmutableList.Builder<Phy> made = ImmutableList.builder();
    for (int phy = 0; phy < options.phys; phy++) {
      SasAddress address = options.addressOf(phy);
      InitiatorStack stack =
          stacks.computeIfAbsent(
              address,
              own ->
                  new InitiatorStack(
                      stacks.isEmpty() ? site() : site().part(own.toString()),
                      describe(own),
                      options,
                      notifier,
                      zoneManager,
                      newDriver));
      IdentifyFrame identity =
          IdentifyFrame.of(
              DeviceType.END_DEVICE, PROTOCOLS, Set.of(), options.deviceName(), address, phy);
      Phy added =
          newPhy(phy, options.phySettings.withSata(), stack.ports, options.ofItsAge(identity));
      stack.discovery.addPhy(phy, added.link());
      stack.sata.addPhy(site().phy(phy), added.link(), SataHost.addressAt(address, phy));
      made.add(added);
    }
    phys = made.build();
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
    Promise<byte[]> promise =
        transfer(
            () ->
                "read of "
                    + blocks
                    + (blocks == 1 ? " block" : " blocks")
                    + " at block "
                    + blockAddress
                    + " from "
                    + target);
    blockDriver.read(() -> pathTo(target, lun), blockAddress, blocks, promise);
    return promise.pending();
  }

  /** Writes a copy of whole blocks, with the retries of {@link #read(Target, long, int)}. */
  public Pending<Void> write(Target target, long blockAddress, byte[] data) {
    return write(target, Lun.ZERO, blockAddress, data);
  }

  /** Like {@link #write(Target, long, byte[])}, to another logical unit. */
  public Pending<Void> write(Target target, Lun lun, long blockAddress, byte[] data) {
    checkBlockAddress(target, blockAddress);
    int length = data.length;
    Promise<Void> promise =
        transfer(() -> "write of " + length + " bytes at block " + blockAddress + " to " + target);
    blockDriver.write(() -> pathTo(target, lun), blockAddress, data, promise);
    return promise.pending();
  }

  /**
   * Sends a SCSI command, and yields whatever status came back. It fails only if none does: after a
   * timeout, an abort or a transport error. For a SATA disk the initiator translates it to ATA.
   */
  public Pending<ScsiResult> scsi(Target target, ScsiRequest request) {
    SasAddress address = addressOf(target);
    Promise<ScsiResult> promise = promise(request, address);
    stackFor(address)
        .senderFor(target, address)
        .send(address, request, promise::succeed, failure -> promise.fail(failure.reason()));
    return promise.pending();
  }

  /**
   * Sends an ATA command to a SATA disk, and yields whatever registers came back. It fails only if
   * none do: after a timeout, a reset or a refused connection.
   */
  public Pending<AtaResult> ata(Target target, AtaCommand command) {
    SasAddress address = addressOf(target);
    Promise<AtaResult> promise = promise(requireNonNull(command), address);
    stackFor(address)
        .sata
        .transportTo(address)
        .submit(command, promise::succeed, failure -> promise.fail(failure.reason()));
    return promise.pending();
  }

  /** Resets a SATA disk by SRST, which fails the commands that it has. It yields the signature. */
  public Pending<AtaResult> softReset(Target target) {
    SasAddress address = addressOf(target);
    Promise<AtaResult> promise = promise("soft reset", address);
    stackFor(address)
        .sata
        .transportTo(address)
        .softReset(promise::succeed, failure -> promise.fail(failure.reason()));
    return promise.pending();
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
    SasAddress address = addressOf(target);
    Promise<TaskResponse> promise = promise(function, address);
    stackFor(address).scsi.manage(address, function, lun, tag, promise);
    return promise.pending();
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
    Topology.Builder all = Topology.builder();
    stacks.values().forEach(stack -> all.addAll(stack.discovery.topology()));
    return domain().inventory().withNames(all.build());
  }

  /** Starts to discover everything anew, also the expanders that discovery has given up. */
  public void rediscover() {
    checkPowered();
    stacks.values().forEach(stack -> stack.discovery.restart());
  }

  /** Sends any bytes as an SMP request, and yields what came back. Neither frame has its CRC. */
  public Pending<byte[]> smp(Target target, byte[] request) {
    SasAddress address = addressOf(target);
    Promise<byte[]> promise = promise("SMP request", address);
    stackFor(address)
        .smp
        .send(address, request, promise::succeed, failure -> promise.fail(failure.toString()));
    return promise.pending();
  }

  /** Sends an SMP request from {@link Smp}. A refusal is a response like any other. */
  public <R extends SmpResponse> Pending<R> smp(Target target, SmpRequest<R> request) {
    SasAddress address = addressOf(target);
    return smp(stackFor(address), address, request);
  }

  /** Sends through the port of a phy, even to an address that discovery has not found there. */
  <R extends SmpResponse> Pending<R> smpThrough(
      Phy phy, SasAddress address, SmpRequest<R> request) {
    InitiatorStack stack = requireNonNull(stacks.get(phy.sasAddress()));
    if (!stack.discovery.topology().contains(address)) {
      stack.ports.setRoute(address, phy.link(), LinkRate.G1, 1);
    }
    return smp(stack, address, request);
  }

  private <R extends SmpResponse> Pending<R> smp(
      InitiatorStack stack, SasAddress address, SmpRequest<R> request) {
    Promise<R> promise = promise(request.function(), address);
    stack.smp.send(address, request, promise::succeed, failure -> promise.fail(failure.toString()));
    return promise.pending();
  }

  /**
   * Acts as the zone manager: replaces the zoning of the expanders that it can reach, over SMP. Let
   * the domain settle afterwards, so that the hosts discover what has changed. See {@link
   * ZoneManager} for what a failure leaves.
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
    Primitive primitive =
        type.primitive()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        this + ": no primitive carries Broadcast (" + type + ")"));
    stacks.values().forEach(stack -> stack.ports.transmitBroadcast(primitive));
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
    notifier.powerLossExpected();
  }

  @Override
  void rescheduleNotify() {
    notifier.reschedule();
  }

  @Override
  void start() {
    notifier.powerOn();
    stacks.values().forEach(InitiatorStack::powerOn);
  }

  @Override
  void stop() {
    notifier.reschedule();
    blockDriver.powerOff();
    stacks.values().forEach(InitiatorStack::powerOff);
  }

  @Override
  Topology.Device describe(SasAddress address) {
    return new Topology.Device(
        address, DeviceType.END_DEVICE, PROTOCOLS, Set.of(), /* sata= */ false);
  }

  /** The address for a request that this initiator is about to make. */
  SasAddress addressOf(Target target) {
    checkPowered();
    domain().checkOwnTarget(target);
    return discoveredAddress(target).orElseGet(target::sasAddress);
  }

  private Optional<SasAddress> discoveredAddress(Target target) {
    Stream<SasAddress> addresses =
        target instanceof Disk || target instanceof Initiator
            ? ((Device) target).phys().stream().map(Phy::sasAddress)
            : Stream.of(target.sasAddress());
    return addresses.filter(address -> stackThatFound(address).isPresent()).findFirst();
  }

  private Optional<InitiatorStack> stackThatFound(SasAddress address) {
    return stacks.values().stream()
        .filter(stack -> stack.discovery.topology().contains(address))
        .findFirst();
  }

  /** The layers through which an address is reached. */
  InitiatorStack stackFor(SasAddress address) {
    return stackThatFound(address).orElseGet(() -> stacks.values().iterator().next());
  }

  <T extends @Nullable Object> Promise<T> promise(Object request, SasAddress address) {
    return scheduler()
        .promise(() -> this + "'s " + request + " to " + domain().inventory().nameOf(address));
  }

  private <T extends @Nullable Object> Promise<T> transfer(Supplier<String> what) {
    return scheduler().promise(() -> this + "'s " + what.get());
  }

  private void checkBlockAddress(Target target, long blockAddress) {
    checkPowered();
    domain().checkOwnTarget(target);
    checkArgument(
        blockAddress >= 0, "%s has no block %s; block addresses start at 0", target, blockAddress);
  }

  private BlockDriver.Path pathTo(Target target, Lun lun) {
    SasAddress address = addressOf(target);
    return new BlockDriver.Path(stackFor(address).senderFor(target, address), address, lun);
  }

  private Pending<Void> hardReset(SasAddress port) {
    return PortResets.hardReset(this, stackFor(port).discovery.topology(), port);
  }
}
