package org.sassim.domain.driver;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.driver.block.BlockDriver;
import org.sassim.domain.driver.sata.SataDriver;
import org.sassim.domain.driver.ssp.Escalation;
import org.sassim.domain.driver.ssp.SspDriver;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.InitiatorContext;
import org.sassim.smp.discover.process.DiscoverProcess;
import org.sassim.smp.discover.process.DiscoverySettings;
import org.sassim.transport.queue.ResetLadder;

/** The built-in driver as an initiator stores it: its settings, and what outlasts the power. */
public final class DriverImage {
  final SspDriver.Settings ssp;
  final SataDriver.Settings sata;
  final BlockDriver.Settings blocks;
  final Set<Protocol> targets;

  /** Hears of every phy of an expander that discovery reads. */
  final BiConsumer<SasAddress, DiscoverResponse> observer;

  private final DiscoverySettings discoverySettings;
  private final BiFunction<InitiatorContext, Discovery, Discovery> discovery;
  private final Map<SasAddress, Map<SasAddress, Integer>> lastTags = new LinkedHashMap<>();

  /** The one address that requests may use, if the driver is not to choose. */
  @Nullable SasAddress onlyPort;

  long processingNanos;

  public DriverImage(DriverSettings settings, BiConsumer<SasAddress, DiscoverResponse> observer) {
    this.observer = observer;
    ssp =
        new SspDriver.Settings(
            settings.commandTimeout,
            settings.taskTimeout,
            settings.tlrControl,
            requireNonNull(
                settings.errorRecovery.apply(new Escalation()),
                "the error recovery factory returned null"));
    sata =
        new SataDriver.Settings(
            settings.commandTimeout,
            requireNonNull(
                settings.ataRecovery.apply(new ResetLadder()),
                "the ATA recovery factory returned null"),
            settings.keepsAffiliations,
            settings.releasesSpinUpHold);
    blocks =
        new BlockDriver.Settings(
            settings.queueDepth,
            ssp.recovery(),
            settings.commandOverhead,
            settings.spreadsOverPaths);
    targets = settings.targets;
    discoverySettings = settings.discoverySettings;
    discovery = settings.discovery;
  }

  /** What a model makes of the built-in driver, for one power cycle. */
  public HostDriver boot(
      HostAdapter adapter, BiFunction<HostAdapter, HostDriver, HostDriver> model) {
    BuiltInDriver builtIn = new BuiltInDriver(adapter, this);
    HostDriver made =
        requireNonNull(model.apply(adapter, builtIn), "the driver factory returned null");
    builtIn.setOutermost(made);
    return made;
  }

  /** Makes the driver see and use only the port with this address, or with null all again. */
  public void confineTo(@Nullable SasAddress port) {
    onlyPort = port;
  }

  /** What the driver has spent on the overhead of commands, in all its power cycles. */
  public long processingNanos() {
    return processingNanos;
  }

  Discovery newDiscovery(InitiatorContext context) {
    return discovery.apply(context, DiscoverProcess.of(context, discoverySettings));
  }

  Map<SasAddress, Integer> lastTagsOf(SasAddress own) {
    return lastTags.computeIfAbsent(own, unused -> new LinkedHashMap<>());
  }
}
