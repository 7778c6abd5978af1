package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Sets;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.sassim.domain.access.Call;
import org.sassim.domain.decoding.Protocols;
import org.sassim.domain.enddevice.EndDeviceFirmware;
import org.sassim.domain.enddevice.EndDeviceHardware;
import org.sassim.domain.enddevice.PortRole;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.model.Scheduler;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.topology.Topology;

/**
 * A simulated SAS domain: devices, cables and their clock. Equal calls on an equal seed give equal
 * runs. One thread at a time may use a domain; domains share nothing.
 *
 * <pre>{@code
 * Domain domain = Domain.create();
 * Initiator host = domain.addInitiator("host", 4);
 * SasDisk disk = domain.addSasDisk("disk0");
 * domain.connect(host, disk);
 * domain.powerOn();
 * domain.settle();
 * byte[] data = host.read(disk, 0, 8).await();
 * }</pre>
 */
public final class Domain implements AutoCloseable {
  private static final long DEFAULT_SEED = 1;

  final Map<Class<?>, Object> attachments = new LinkedHashMap<>();

  /** Each chassis that was added, with the call that did it. */
  final Map<Chassis, Call> chassis = new LinkedHashMap<>();

  private final Simulation simulation;
  private final Site site;
  private final Inventory inventory = new Inventory();
  private boolean powered;

  private Domain(long seed) {
    simulation = new Simulation(seed);
    site = simulation.site("the domain");
    simulation.trace().setDecoder(new Protocols(inventory.names()));
  }

  /** An empty domain with a fixed seed. */
  public static Domain create() {
    return create(DEFAULT_SEED);
  }

  /** An empty domain whose timing and random faults follow from the seed. */
  public static Domain create(long seed) {
    Domain domain = new Domain(seed);
    TraceLog.attach(domain);
    return domain;
  }

  /** Adds an SSP, STP and SMP initiator that discovers the domain by itself. */
  @CanIgnoreReturnValue
  public Initiator addInitiator(String name, int phys) {
    return addInitiator(name, phys, options -> {});
  }

  /** Adds an initiator with options. */
  @CanIgnoreReturnValue
  public Initiator addInitiator(String name, int phys, Consumer<InitiatorOptions> options) {
    return add(
        name,
        Call.of("addInitiator", name, phys),
        address -> new InitiatorOptions(address, phys),
        options,
        chosen -> new Initiator(this, name, chosen));
  }

  /** Adds a self-configuring expander whose phys are all table-routed. */
  @CanIgnoreReturnValue
  public Expander addExpander(String name, int phys) {
    return addExpander(name, phys, options -> {});
  }

  /** Adds an expander with options. */
  @CanIgnoreReturnValue
  public Expander addExpander(String name, int phys, Consumer<ExpanderOptions> options) {
    return add(
        name,
        Call.of("addExpander", name, phys),
        address -> new ExpanderOptions(address, phys),
        options,
        chosen -> new Expander(this, name, chosen));
  }

  /** Adds a disk with two ports of one phy each, and blocks of 512 bytes. */
  @CanIgnoreReturnValue
  public SasDisk addSasDisk(String name) {
    return addSasDisk(name, options -> {});
  }

  /** Adds a disk with options. */
  @CanIgnoreReturnValue
  public SasDisk addSasDisk(String name, Consumer<SasDiskOptions> options) {
    return add(
        name,
        Call.of("addSasDisk", name),
        SasDiskOptions::new,
        options,
        chosen -> new SasDisk(this, name, chosen));
  }

  /** Adds a SATA disk of 6 Gbps with NCQ, and blocks of 512 bytes. */
  @CanIgnoreReturnValue
  public SataDisk addSataDisk(String name) {
    return addSataDisk(name, options -> {});
  }

  /** Adds a SATA disk with options. */
  @CanIgnoreReturnValue
  public SataDisk addSataDisk(String name, Consumer<SataDiskOptions> options) {
    return add(
        name,
        Call.of("addSataDisk", name),
        SataDiskOptions::new,
        options,
        chosen -> new SataDisk(this, name, chosen));
  }

  /**
   * Adds an end device whose transport layer is yours.
   *
   * @param roles what its IDENTIFY address frames claim, and its ports accept connections for
   * @param firmware is called at each power on
   */
  @CanIgnoreReturnValue
  public EndDevice addEndDevice(
      String name,
      int phys,
      Set<PortRole> roles,
      Function<EndDeviceHardware, EndDeviceFirmware> firmware) {
    return addEndDevice(name, phys, roles, firmware, options -> {});
  }

  /** Adds an end device with options. */
  @CanIgnoreReturnValue
  public EndDevice addEndDevice(
      String name,
      int phys,
      Set<PortRole> roles,
      Function<EndDeviceHardware, EndDeviceFirmware> firmware,
      Consumer<EndDeviceOptions> options) {
    return add(
        name,
        Call.of("addEndDevice", name, phys, Sets.immutableEnumSet(roles), firmware),
        address -> new EndDeviceOptions(address, phys, roles),
        options,
        chosen -> new EndDevice(this, name, chosen, firmware));
  }

  /**
   * Adds the box of a shelf, with so many slots. {@link ExpanderOptions#chassis} puts expanders
   * into it.
   */
  public Chassis addChassis(String name, int slots) {
    return addChassis(name, slots, options -> {});
  }

  /** Adds a chassis with power supplies, fans, sensors or connectors. */
  public Chassis addChassis(String name, int slots, Consumer<ChassisOptions> options) {
    simulation.checkOpen();
    checkArgument(!name.isBlank(), "a chassis needs a name, but \"%s\" is blank", name);
    try {
      ChassisOptions chosen = new ChassisOptions(slots);
      options.accept(chosen);
      Chassis added = new Chassis(this, name, chosen);
      chassis.put(added, Call.of("addChassis", name, slots).withOptions(chosen.calls));
      return added;
    } catch (IllegalArgumentException cause) {
      throw new IllegalArgumentException("cannot add " + name + ": " + cause.getMessage(), cause);
    }
  }

  /** Every device, in the order in which they were added. */
  public List<Device> devices() {
    return inventory.devices();
  }

  /** The device with this name. */
  public Device device(String name) {
    return inventory.named(name);
  }

  /** Cables the lowest free phy of each device. */
  @CanIgnoreReturnValue
  public Cable connect(Device one, Device other) {
    return connect(one, other, 1);
  }

  /** Cables the {@code lanes} lowest free phys of each device, as one cable. */
  @CanIgnoreReturnValue
  public Cable connect(Device one, Device other, int lanes) {
    checkCable(one, other, lanes);
    if (one.equals(other)) {
      List<Phy> both = one.freePhys(2L * lanes);
      return new Cable(both.subList(0, lanes), both.subList(lanes, both.size()));
    }
    return new Cable(one.freePhys(lanes), other.freePhys(lanes));
  }

  /** Cables two phys. */
  @CanIgnoreReturnValue
  public Cable connect(Phy one, Phy other) {
    return connect(one, other, 1);
  }

  /** Cables {@code lanes} consecutive phys, from each of these on, as one cable. */
  @CanIgnoreReturnValue
  public Cable connect(Phy one, Phy other, int lanes) {
    checkCable(one.device(), other.device(), lanes);
    List<Phy> ends = one.freeWithNext(lanes);
    List<Phy> otherEnds = other.freeWithNext(lanes);
    checkArgument(
        Collections.disjoint(ends, otherEnds),
        "%s cannot be cabled to itself; pick another phy",
        one.identifier() > other.identifier() ? one : other);
    return new Cable(ends, otherEnds);
  }

  /** Powers on every device that is off. One that is added later is powered on as it is added. */
  public void powerOn() {
    simulation.checkOpen();
    powered = true;
    inventory.devices().forEach(Device::powerOn);
  }

  /**
   * Runs until no reset, discovery or command is under way.
   *
   * @throws IllegalStateException at the limits, saying who waits for what
   */
  public void settle() {
    simulation.settle();
  }

  /** Runs for a simulated time: up to ten years at once, and 38 in all. */
  public void runFor(Duration time) {
    simulation.runFor(Ticks.of(time));
  }

  /**
   * Bounds each {@link #settle} and {@link org.sassim.phy.model.Pending#await}. The limits start at
   * five simulated minutes and 200 million events.
   */
  public void setLimits(Duration time, long events) {
    simulation.checkCaller();
    simulation.setLimits(Ticks.of(time), events);
  }

  /** The simulated time since the domain was created. */
  public Duration now() {
    return Ticks.toDuration(simulation.now());
  }

  /** Delays and blocking code for a test, which no loss of power ends. */
  public Scheduler scheduler() {
    return site.scheduler();
  }

  /**
   * Ends the blocking code of every model, and stops every driver. A closed domain can be read, but
   * neither runs nor grows. One without blocking code or outside processes need not be closed.
   */
  @Override
  public void close() {
    simulation.checkNotRunning();
    try {
      simulation.close();
    } finally {
      devices().stream()
          .filter(Initiator.class::isInstance)
          .map(Initiator.class::cast)
          .forEach(Initiator::stopDriver);
    }
  }

  /** The seed from which this run can be repeated. */
  public long seed() {
    return simulation.seed();
  }

  /** A hash of what crossed the wires, and when: equal for equal runs. */
  public String digest() {
    return simulation.digest().read();
  }

  /**
   * Why one device cannot reach another, if it cannot: the expander, the phy and the two zone
   * groups, or the missing route. A port counts only if all its lanes that are up will do. It reads
   * the expanders' present state, and sends nothing.
   */
  public Reachability reachability(Device from, Target to) {
    checkOwn(from);
    return Plugs.between(from, to);
  }

  /** Like {@link #reachability(Device, Target)}, for the requests that leave by one phy. */
  public Reachability reachability(Phy from, Target to) {
    checkOwn(from.device());
    return Plugs.between(from, to);
  }

  /** The truth: every link that is up, with its devices. No device can see this. */
  public Topology topology() {
    return inventory.topology();
  }

  /** Starts to record everything. Recording does not change the run. */
  public Trace trace() {
    return trace(TraceFilter.ALL);
  }

  /** Starts to record the events that pass a {@link TraceFilter} or any other condition. */
  public Trace trace(Predicate<? super TraceEvent> filter) {
    return new Trace(this, filter);
  }

  /**
   * Calls a watcher with each event that passes a filter, as soon as the event is over: a frame or
   * a primitive sequence when its last dword has passed. A watcher is called like a callback:
   * inside the simulation, at the time of the event, but outside every state machine. What happens
   * between runs reaches it as the next run begins. What it throws comes out as a {@link
   * org.sassim.phy.model.ModelException}.
   */
  @CanIgnoreReturnValue
  public Watch watch(Predicate<? super TraceEvent> filter, Consumer<? super TraceEvent> watcher) {
    return new Watch(simulation, TraceFilter.of(filter), requireNonNull(watcher));
  }

  @Override
  public String toString() {
    return "Domain of "
        + inventory.size()
        + " devices at "
        + Ticks.format(simulation.now())
        + ", seed "
        + seed();
  }

  Simulation simulation() {
    return simulation;
  }

  Inventory inventory() {
    return inventory;
  }

  void checkOwnTarget(Target target) {
    if (target instanceof Device device) {
      checkOwn(device);
    } else if (target instanceof SasDisk.Port port) {
      checkOwn(port.disk());
    } else if (target instanceof Enclosure enclosure) {
      checkOwn(enclosure.expander());
    }
  }

  /** The address of a port, or those of all ports of a device. */
  Set<SasAddress> addressesOf(Target target) {
    checkOwnTarget(target);
    return target instanceof Device device
        ? device.phys().stream().map(Phy::sasAddress).collect(ImmutableSet.toImmutableSet())
        : Set.of(target.sasAddress());
  }

  private void checkOwn(Device device) {
    checkArgument(
        device.domain() == this,
        "%s is a device of another domain; add one to this domain and use that",
        device);
  }

  private <O, D extends Device> D add(
      String name,
      Call call,
      Function<SasAddress, O> defaults,
      Consumer<O> choices,
      Function<O, D> maker) {
    simulation.checkOpen();
    inventory.checkNewName(name);
    Inventory.checkRoom(name, inventory.size());
    D device;
    try {
      O options = defaults.apply(inventory.nextAddress());
      choices.accept(options);
      device = maker.apply(options);
      if (options instanceof DeviceOptions<?> chosen) {
        chosen.warnOf(new IgnoredOptions(name, chosen.given));
        device.creation = call.withOptions(chosen.calls);
      } else {
        device.creation = call.withOptions(((SataDiskOptions) options).calls);
      }
    } catch (IllegalArgumentException cause) {
      throw new IllegalArgumentException("cannot add " + name + ": " + cause.getMessage(), cause);
    }
    inventory.add(device);
    if (powered) {
      device.powerOn();
    }
    return device;
  }

  private void checkCable(Device one, Device other, int lanes) {
    simulation.checkOpen();
    checkOwn(one);
    checkOwn(other);
    checkArgument(
        lanes > 0, "a cable from %s to %s needs at least one lane, not %s", one, other, lanes);
  }
}
