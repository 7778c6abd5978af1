package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.access.Call;
import org.sassim.domain.driver.DriverSettings;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.sp.PhySettings;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.transport.ata.AtaRecovery;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.stp.StpSettings;

/** What can be chosen for an initiator as it is added. */
public final class InitiatorOptions extends DeviceOptions<InitiatorOptions> {
  private final Map<Integer, SasAddress> phyAddresses = new LinkedHashMap<>();

  final DriverSettings builtIn = new DriverSettings();
  BiFunction<HostAdapter, HostDriver, HostDriver> driver = (adapter, inner) -> inner;
  @Nullable Consumer<SasDiskOptions> sspTarget;
  final List<Call> sspTargetCalls = new ArrayList<>();
  private long stpIdleTime = 2 * Ticks.MICROSECOND;
  private int stpDrainPeriod;

  InitiatorOptions(SasAddress address, int phys) {
    super(address, phys, PhySettings.initiator());
  }

  /** Gives some phys an address of their own, so that they never share a port with the others. */
  @CanIgnoreReturnValue
  public InitiatorOptions phyAddress(long sasAddress, int... phys) {
    for (int phy : phys) {
      checkPhy(phy);
      phyAddresses.put(phy, validAddress(sasAddress));
    }
    return chose("phyAddress", sasAddress, phys);
  }

  /**
   * How long a SCSI or ATA command may take before error recovery steps in. The default is 30 s.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions commandTimeout(Duration timeout) {
    builtIn.commandTimeout = positive(timeout);
    return chose("commandTimeout", timeout);
  }

  /** How long a task management function may take. The default is 5 s. */
  @CanIgnoreReturnValue
  public InitiatorOptions taskManagementTimeout(Duration timeout) {
    builtIn.taskTimeout = positive(timeout);
    return chose("taskManagementTimeout", timeout);
  }

  /** How many reads and writes are sent to a logical unit before others wait. The default is 32. */
  @CanIgnoreReturnValue
  public InitiatorOptions queueDepth(int commands) {
    checkArgument(
        commands >= 1 && commands <= 1_024,
        "a queue depth must be from 1 to 1024, but is %s",
        commands);
    builtIn.queueDepth = commands;
    return chose("queueDepth", commands);
  }

  /**
   * The time that the host's one processor spends on each read and write before it is sent; by
   * default none. With 10 microseconds, the host makes at most 100,000 a second.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions commandOverhead(Duration time) {
    checkArgument(
        !time.isNegative() && time.compareTo(Duration.ofSeconds(1)) <= 0,
        "the overhead of a command is from zero to a second, not %s",
        time);
    builtIn.commandOverhead = time;
    return chose("commandOverhead", time);
  }

  /**
   * Sends each read and write to that port of a SAS disk which has the fewest outstanding. By
   * default all go to the lowest port that discovery finds, and the other only stands by.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions spreadsOverPaths() {
    builtIn.spreadsOverPaths = true;
    return chose("spreadsOverPaths");
  }

  /** Whether COMMAND frames allow transport layer retries (9.2.1). By default they do. */
  @CanIgnoreReturnValue
  public InitiatorOptions tlrControl(TlrControl tlrControl) {
    builtIn.tlrControl = requireNonNull(tlrControl);
    return chose("tlrControl", tlrControl);
  }

  /**
   * Wraps or replaces the SCSI error recovery. The factory is called once, with the built-in one.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions errorRecovery(UnaryOperator<ErrorRecovery> factory) {
    requireNonNull(factory);
    UnaryOperator<ErrorRecovery> earlier = builtIn.errorRecovery;
    builtIn.errorRecovery = inner -> factory.apply(earlier.apply(inner));
    return chose("errorRecovery", factory);
  }

  /**
   * Wraps or replaces what the built-in driver does when the queue of a SATA disk stops. The
   * factory is called once, with the built-in recovery.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions ataRecovery(UnaryOperator<AtaRecovery> factory) {
    requireNonNull(factory);
    UnaryOperator<AtaRecovery> earlier = builtIn.ataRecovery;
    builtIn.ataRecovery = inner -> factory.apply(earlier.apply(inner));
    return chose("ataRecovery", factory);
  }

  /**
   * Wraps or replaces the whole driver. At each power on, the factory gets the bare adapter and the
   * built-in driver, which does nothing until it is called. The options for timeouts, queues,
   * recovery, discovery, affiliations and spin-up are the built-in driver's.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions driver(BiFunction<HostAdapter, HostDriver, HostDriver> factory) {
    driver = ModelFactories.stack(driver, factory);
    return chose("driver", factory);
  }

  /**
   * Makes it an SSP target too, as some real adapters are. On each of its ports, other initiators
   * then find a disk that is served as a {@link SasDisk} is, whatever the driver does.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions sspTarget() {
    return sspTarget(disk -> {});
  }

  /**
   * Like {@link #sspTarget()}, with the options of that disk, such as its capacity and its device
   * server. Those for addresses, ports and phys are refused, since it has the initiator's.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions sspTarget(Consumer<SasDiskOptions> disk) {
    if (sspTarget == null) {
      chose("sspTarget", new Call.Lambda("disk", sspTargetCalls));
    }
    sspTarget = sspTarget == null ? requireNonNull(disk) : sspTarget.andThen(disk);
    builtIn.targets = Set.of(Protocol.SSP);
    return this;
  }

  private static Duration positive(Duration timeout) {
    checkArgument(Ticks.of(timeout) > 0, "a timeout must be longer than zero");
    return timeout;
  }

  /**
   * Replaces or wraps the discover process. At each power on, and for each of the initiator's
   * addresses, the factory gets a context and the built-in process, which is idle until it is
   * called.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions discovery(BiFunction<InitiatorContext, Discovery, Discovery> factory) {
    builtIn.discovery = ModelFactories.stack(builtIn.discovery, factory);
    return chose("discovery", factory);
  }

  /**
   * Writes an entry for every phy into the tables that it fills (4.8.3). All who configure one
   * expander must agree.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions withoutRouteTableOptimization() {
    builtIn.discoverySettings = builtIn.discoverySettings.withOptimization(false);
    return chose("withoutRouteTableOptimization");
  }

  /** Only reports a loop. By default discovery also disables one link of it (4.8.2). */
  @CanIgnoreReturnValue
  public InitiatorOptions withoutLoopBreaking() {
    builtIn.discoverySettings = builtIn.discoverySettings.withLoopsDisabled(false);
    return chose("withoutLoopBreaking");
  }

  /**
   * Lets discovery multiplex each link that is faster than every other end device beyond it
   * (4.7.3). The attached expander must support multiplexing, as with {@code
   * multiplexing(LinkRate.G3)}.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions multiplexingByDiscovery() {
    builtIn.discoverySettings = builtIn.discoverySettings.withMultiplexing();
    phySettings = phySettings.withMultiplexing(LinkRate.G3);
    given.add("multiplexing");
    return chose("multiplexingByDiscovery");
  }

  /**
   * Gives up its affiliation with an idle SATA disk. By default it keeps it, as real adapters do,
   * and so shuts other hosts out.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions clearsAffiliations() {
    builtIn.keepsAffiliations = false;
    return chose("clearsAffiliations");
  }

  /** Leaves a phy in SATA spin-up hold. By default it resets one that discovery finds. */
  @CanIgnoreReturnValue
  public InitiatorOptions withoutSpinUpRelease() {
    builtIn.releasesSpinUpHold = false;
    return chose("withoutSpinUpRelease");
  }

  /**
   * How long it leaves an idle STP connection open for what may follow; by default 2 microseconds.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions stpIdleTime(Duration time) {
    stpIdleTime = Ticks.of(time);
    return chose("stpIdleTime", time);
  }

  /** Makes it a slow receiver of FISes, which holds its sender to so many bytes a second. */
  @CanIgnoreReturnValue
  public InitiatorOptions stpReceiveRate(long bytesPerSecond) {
    stpDrainPeriod = StpSettings.drainPeriodOf(bytesPerSecond);
    return chose("stpReceiveRate", bytesPerSecond);
  }

  StpSettings stpSettings() {
    return new StpSettings(stpIdleTime, stpDrainPeriod);
  }

  SasAddress addressOf(int phy) {
    return phyAddresses.getOrDefault(phy, address);
  }

  @Override
  InitiatorOptions self() {
    return this;
  }
}
