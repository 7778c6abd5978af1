package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.sassim.domain.driver.DriverSettings;
import org.sassim.domain.recovery.ErrorRecovery;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.sp.PhySettings;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.smp.discover.process.DiscoverProcess;
import org.sassim.smp.discover.process.DiscoverySettings;
import org.sassim.transport.scsi.TlrControl;
import org.sassim.transport.stp.StpSettings;

/** What can be chosen for an initiator as it is added. */
public final class InitiatorOptions extends DeviceOptions<InitiatorOptions> {
  private final Map<Integer, SasAddress> phyAddresses = new LinkedHashMap<>();

  final DriverSettings driver = new DriverSettings();
  boolean releasesSpinUpHold = true;
  private boolean keepsAffiliations = true;
  private long stpIdleTime = 2 * Ticks.MICROSECOND;
  private int stpDrainPeriod;
  private BiFunction<InitiatorContext, Discovery, Discovery> discovery =
      (context, builtIn) -> builtIn;
  private DiscoverySettings discoverySettings = DiscoverySettings.DEFAULTS;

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
    return this;
  }

  /** How long a SCSI or ATA command may take before error recovery steps in. It starts at 30 s. */
  @CanIgnoreReturnValue
  public InitiatorOptions commandTimeout(Duration timeout) {
    driver.commandTimeout = timeoutTicks(timeout);
    return this;
  }

  /** How long a task management function may take. It starts at 5 s. */
  @CanIgnoreReturnValue
  public InitiatorOptions taskManagementTimeout(Duration timeout) {
    driver.taskTimeout = timeoutTicks(timeout);
    return this;
  }

  /** How many reads and writes are sent to a logical unit before others wait. It starts at 32. */
  @CanIgnoreReturnValue
  public InitiatorOptions queueDepth(int commands) {
    checkArgument(
        commands >= 1 && commands <= 1_024,
        "a queue depth must be from 1 to 1024, but is %s",
        commands);
    driver.queueDepth = commands;
    return this;
  }

  /** Whether COMMAND frames allow transport layer retries (9.2.1). They start as enabled. */
  @CanIgnoreReturnValue
  public InitiatorOptions tlrControl(TlrControl tlrControl) {
    driver.tlrControl = requireNonNull(tlrControl);
    return this;
  }

  /** Wraps or replaces the SCSI error recovery. The factory is handed the built-in one. */
  @CanIgnoreReturnValue
  public InitiatorOptions errorRecovery(UnaryOperator<ErrorRecovery> factory) {
    driver.errorRecovery = requireNonNull(factory);
    return this;
  }

  private static long timeoutTicks(Duration timeout) {
    long ticks = Ticks.of(timeout);
    checkArgument(ticks > 0, "a timeout must be longer than zero");
    return ticks;
  }

  /**
   * Replaces or wraps the discover process. At each power on, and for each of the initiator's
   * addresses, the factory gets a context and the built-in process, which is idle until it is
   * called.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions discovery(BiFunction<InitiatorContext, Discovery, Discovery> factory) {
    discovery = requireNonNull(factory);
    return this;
  }

  /**
   * Whether to keep needless addresses out of the tables that it configures (4.8.3); by default it
   * does. All who configure one expander must agree.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions routeTableOptimization(boolean enabled) {
    discoverySettings = discoverySettings.withOptimization(enabled);
    return this;
  }

  /**
   * Whether discovery disables a link that closes a loop (4.8.2), as by default, or only reports
   * it.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions breaksLoops(boolean breaks) {
    discoverySettings = discoverySettings.withLoopsDisabled(breaks);
    return this;
  }

  /**
   * Lets discovery multiplex each link that is faster than every other end device beyond it
   * (4.7.3). The attached expander must support multiplexing, as with {@code
   * multiplexing(LinkRate.G3)}.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions multiplexingByDiscovery() {
    discoverySettings = discoverySettings.withMultiplexing();
    return multiplexing(LinkRate.G3);
  }

  /**
   * Whether it keeps its affiliation with an idle SATA disk. By default it does, as real adapters
   * do, and so shuts other hosts out.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions keepsAffiliations(boolean keeps) {
    keepsAffiliations = keeps;
    return this;
  }

  /** Whether it resets a phy that discovery finds in SATA spin-up hold; by default it does. */
  @CanIgnoreReturnValue
  public InitiatorOptions releasesSpinUpHold(boolean releases) {
    releasesSpinUpHold = releases;
    return this;
  }

  /**
   * How long it leaves an idle STP connection open for what may follow; by default 2 microseconds.
   */
  @CanIgnoreReturnValue
  public InitiatorOptions stpIdleTime(Duration time) {
    stpIdleTime = Ticks.of(time);
    return this;
  }

  /** Makes it a slow receiver of FISes, which holds its sender to so many bytes a second. */
  @CanIgnoreReturnValue
  public InitiatorOptions stpReceiveRate(long bytesPerSecond) {
    stpDrainPeriod = StpSettings.drainPeriodOf(bytesPerSecond);
    return this;
  }

  StpSettings stpSettings() {
    return new StpSettings(keepsAffiliations, stpIdleTime, stpDrainPeriod, driver.commandTimeout);
  }

  Function<InitiatorContext, Discovery> discoveryFactory() {
    BiFunction<InitiatorContext, Discovery, Discovery> model = discovery;
    DiscoverySettings chosen = discoverySettings;
    return context -> model.apply(context, DiscoverProcess.of(context, chosen));
  }

  SasAddress addressOf(int phy) {
    return phyAddresses.getOrDefault(phy, address);
  }

  @Override
  InitiatorOptions self() {
    return this;
  }
}
