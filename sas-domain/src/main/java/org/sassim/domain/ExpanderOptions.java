package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sassim.domain.access.Call;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.expander.bridge.BridgeSettings;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.link.SasAddress;
import org.sassim.phy.LinkRate;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.sp.PhySettings;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.SmpFunctions;
import org.sassim.smp.SmpResult;
import org.sassim.smp.ZonePassword;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.discover.Discovery;
import org.sassim.smp.discover.ExpanderContext;

/** What can be chosen for an expander as it is added. */
public final class ExpanderOptions extends DeviceOptions<ExpanderOptions> {
  final ExpanderChoices choices;

  ExpanderOptions(SasAddress address, int phys) {
    super(address, phys, PhySettings.expander());
    choices = new ExpanderChoices(this);
  }

  /** Gives phys the subtractive routing attribute. */
  @CanIgnoreReturnValue
  public ExpanderOptions subtractive(int... phys) {
    choices.settings.routing(RoutingAttribute.SUBTRACTIVE, phys);
    IntStream.of(phys).forEach(phy -> given.add("subtractive(" + phy + ")"));
    return chose("subtractive", phys);
  }

  /** Gives phys the direct routing attribute. */
  @CanIgnoreReturnValue
  public ExpanderOptions direct(int... phys) {
    choices.settings.routing(RoutingAttribute.DIRECT, phys);
    return chose("direct", phys);
  }

  /** The fastest link rate of some phys, where it is below that of the others. */
  @CanIgnoreReturnValue
  public ExpanderOptions phyMaxRate(LinkRate rate, int... phys) {
    for (int phy : phys) {
      checkPhy(phy);
      choices.phyMaxRates.put(phy, requireNonNull(rate));
    }
    return chose("phyMaxRate", rate, phys);
  }

  /**
   * Leaves the route table, of so many indexes for each table-routed phy, for others to fill. Such
   * an expander supports neither zoning nor table-to-table attachment.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions externallyConfigurable(int routeIndexes) {
    choices.settings.externallyConfigurable(routeIndexes);
    return chose("externallyConfigurable", routeIndexes);
  }

  /** The size of a self-configuring expander's route table; by default the largest, 65,535. */
  @CanIgnoreReturnValue
  public ExpanderOptions maxRoutedAddresses(int addresses) {
    choices.settings.maxRoutedAddresses(addresses);
    return chose("maxRoutedAddresses", addresses);
  }

  /** Leaves out the support for attaching a table-routed phy to another. */
  @CanIgnoreReturnValue
  public ExpanderOptions withoutTableToTable() {
    choices.builtIn.tableToTable = false;
    return chose("withoutTableToTable");
  }

  /** Leaves the tables of externally configurable expanders for others to fill. */
  @CanIgnoreReturnValue
  public ExpanderOptions withoutConfiguringOthers() {
    choices.builtIn.configuresOthers = false;
    return chose("withoutConfiguringOthers");
  }

  /** The number of zone groups: 128, which is the default, or 256. */
  public ExpanderOptions zoneGroups(int groups) {
    checkArgument(
        groups == 128 || groups == 256, "there are 128 or 256 zone groups, not %s", groups);
    choices.zoning.zoneGroups = groups;
    return chose("zoneGroups", groups);
  }

  /** Starts out with zoning enabled, from these saved values. */
  public ExpanderOptions zoned(Consumer<SavedZoning> values) {
    SavedZoning saved =
        new SavedZoning(choices.zoning.saved.withEnabled(true), choices::checkZonedPhy);
    values.accept(saved);
    choices.zoning.saved = saved.values;
    return chose("zoned", new Call.Lambda("saved", saved.calls));
  }

  /** Starts out with this saved zone manager password in place of zero. */
  public ExpanderOptions zonePassword(ZonePassword password) {
    choices.zoning.saved = choices.zoning.saved.withPassword(requireNonNull(password));
    return chose("zonePassword", password);
  }

  /** Keeps no saved value of these zoning settings. By default all four can be saved. */
  public ExpanderOptions cannotSave(ZoneSetting... settings) {
    choices.builtIn.savable.removeAll(List.of(settings));
    return chose("cannotSave", (Object) settings);
  }

  /** Leaves out the detection of physical presence. */
  public ExpanderOptions withoutPhysicalPresence() {
    choices.zoning.physicalPresence = false;
    return chose("withoutPhysicalPresence");
  }

  /** Leaves out the support for zoning. By default zoning is supported, and disabled. */
  public ExpanderOptions withoutZoning() {
    choices.zoning.supported = false;
    return chose("withoutZoning");
  }

  /** Leaves phys without hardware: they take no cable, and SMP reports PHY VACANT. */
  @CanIgnoreReturnValue
  public ExpanderOptions vacant(int... phys) {
    Arrays.stream(phys).forEach(choices.settings::vacantPhy);
    return chose("vacant", phys);
  }

  /**
   * Follows the PHY BUSY proposal, with result 1Bh: refuses discovery while any of its links
   * resets.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions phyBusy(Duration retryDelay) {
    return phyBusy(SmpResult.PHY_BUSY, retryDelay);
  }

  /** Follows the PHY BUSY proposal with another free code. The delay is rounded up to 100 ms. */
  @CanIgnoreReturnValue
  public ExpanderOptions phyBusy(SmpResult result, Duration retryDelay) {
    choices.builtIn.phyBusy = new FirmwareSettings.PhyBusy(result, retryDelay);
    return chose("phyBusy", result, retryDelay);
  }

  /** Serves the proposed REPORT BROADCAST COUNTS, as function 1Fh. */
  @CanIgnoreReturnValue
  public ExpanderOptions broadcastCounts() {
    return broadcastCounts(SmpFunction.REPORT_BROADCAST_COUNTS);
  }

  /** Serves the proposed REPORT BROADCAST COUNTS under another free function code. */
  @CanIgnoreReturnValue
  public ExpanderOptions broadcastCounts(SmpFunction function) {
    checkArgument(
        !function.isStandard(),
        "REPORT BROADCAST COUNTS needs a free code, but SAS-2 has %s",
        function);
    choices.builtIn.broadcastCounts = function;
    return chose("broadcastCounts", function);
  }

  /**
   * Has DISCOVER report ATTACHED BREAK_REPLY CAPABLE for a virtual phy, as the T10 proposal on
   * virtual phys asked. In SAS-2 the bit is zero there.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions breakReplyOnVirtualPhys() {
    choices.builtIn.virtualPhysReportBreakReply = true;
    return chose("breakReplyOnVirtualPhys");
  }

  /**
   * The texts of REPORT MANUFACTURER INFORMATION and of its enclosure: up to 8, 16 and 4 ASCII
   * characters.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions identity(String vendor, String product, String revision) {
    choices.builtIn.identity = new FirmwareSettings.Identity(vendor, product, revision);
    choices.enclosure.texts = choices.builtIn.identity;
    return chose("identity", vendor, product, revision);
  }

  /**
   * The chip, as REPORT MANUFACTURER INFORMATION names it: up to 8 ASCII characters, 16 bits and 8
   * bits. By default it has the expander's vendor, and zeros.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions component(String vendor, int id, int revision) {
    choices.builtIn.component = new FirmwareSettings.Component(vendor, id, revision);
    return chose("component", vendor, id, revision);
  }

  /**
   * Has DISCOVER go on reporting an attached SAS device while PHY CONTROL resets its link. Linux
   * then keeps a disk that it hard resets, and otherwise removes it.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions keepsAttachedDuringReset() {
    choices.builtIn.keepsAttachedDuringReset = true;
    return chose("keepsAttachedDuringReset");
  }

  /** Has DISCOVER set ATTACHED STP TARGET for a SATA disk too, as some expanders of SAS-1 do. */
  @CanIgnoreReturnValue
  public ExpanderOptions reportsSataAsStp() {
    choices.builtIn.reportsSataAsStp = true;
    return chose("reportsSataAsStp");
  }

  /**
   * Wraps or replaces the whole firmware. At each power on, the factory gets the bare chip and the
   * built-in firmware, which does nothing until it is called. The other hooks, and the options for
   * SMP, discovery and staggered spin-up, are the built-in firmware's.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions firmware(
      BiFunction<ExpanderChip, ExpanderFirmware, ExpanderFirmware> factory) {
    choices.firmware = ModelFactories.stack(choices.firmware, factory);
    return chose("firmware", factory);
  }

  /**
   * Replaces or wraps all SMP functions with a model. At each power on, the factory is handed the
   * expander and the functions so far: the built-in ones, with whatever earlier options made of
   * them.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions smpFunctions(BiFunction<Expander, SmpFunctions, SmpFunctions> factory) {
    choices.smpFunctions = ModelFactories.stack(choices.smpFunctions, factory);
    return chose("smpFunctions", factory);
  }

  /**
   * Adds or replaces one function, such as a vendor's. The code returns the response frame, and may
   * block.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions smpFunction(SmpFunction function, Function<SmpExchange, byte[]> code) {
    requireNonNull(function);
    requireNonNull(code);
    choices.smpFunctions =
        ModelFactories.stack(
            choices.smpFunctions,
            (expander, others) ->
                exchange ->
                    exchange.function() == function
                        ? expander
                            .scheduler()
                            .compute(function.toString(), () -> code.apply(exchange))
                        : others.serve(exchange));
    return chose("smpFunction", function, code);
  }

  /**
   * Replaces or wraps the discover process of a self-configuring expander. At each power on the
   * factory gets a context and the built-in process, which is idle until it is called.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions discovery(BiFunction<ExpanderContext, Discovery, Discovery> factory) {
    choices.builtIn.discovery = ModelFactories.stack(choices.builtIn.discovery, factory);
    return chose("discovery", factory);
  }

  /**
   * Writes an entry for every phy into the tables that it fills (4.8.3). All who configure one
   * expander must agree.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions withoutRouteTableOptimization() {
    choices.builtIn.discoverySettings = choices.builtIn.discoverySettings.withOptimization(false);
    return chose("withoutRouteTableOptimization");
  }

  /** Gives each STP/SATA bridge this address plus its phy identifier, as real expanders do. */
  @CanIgnoreReturnValue
  public ExpanderOptions bridgeAddresses(long base) {
    given.add("bridgeAddress");
    IntStream.range(0, phys)
        .forEach(phy -> choices.settings.bridges().addresses.put(phy, validAddress(base + phy)));
    return chose("bridgeAddresses", base);
  }

  /** The address of one phy's STP/SATA bridge, and so of a SATA disk on that phy. */
  @CanIgnoreReturnValue
  public ExpanderOptions bridgeAddress(int phy, long sasAddress) {
    checkPhy(phy);
    choices.settings.bridges().addresses.put(phy, validAddress(sasAddress));
    return chose("bridgeAddress", phy, sasAddress);
  }

  /** How many initiators at a time each STP/SATA bridge takes: by default 1, at most 255. */
  public ExpanderOptions affiliations(int contexts) {
    checkArgument(
        contexts >= 1 && contexts <= 255,
        "a bridge has 1 to 255 affiliation contexts, not %s; for none, use withoutAffiliations()",
        contexts);
    choices.settings.bridges().affiliations = contexts;
    return chose("affiliations", contexts);
  }

  /** Lets any number of initiators use a SATA disk at once (7.17.4). */
  public ExpanderOptions withoutAffiliations() {
    choices.settings.bridges().affiliations = BridgeSettings.NO_AFFILIATIONS;
    return chose("withoutAffiliations");
  }

  /** Holds each SATA disk before its link comes up, until PHY CONTROL resets the phy (6.11). */
  public ExpanderOptions spinUpHold() {
    phySettings = phySettings.withSpinupHold();
    return chose("spinUpHold");
  }

  /** Detects SATA port selectors, and can switch them (6.6.4). */
  public ExpanderOptions portSelectors() {
    phySettings = phySettings.withPortSelector();
    return chose("portSelectors");
  }

  /**
   * Leaves ATTACHED DEVICE NAME for a host to set: a bridge with one affiliation then sends no
   * IDENTIFY DEVICE.
   */
  public ExpanderOptions withoutSataNames() {
    choices.settings.bridges().readsIdentifyData = false;
    return chose("withoutSataNames");
  }

  /**
   * A fault of real expanders: a SATA link that is faster than the connection is not held (4.6.4),
   * so reads fail until the phy's maximum rate is lowered.
   */
  public ExpanderOptions withoutSataThrottling() {
    choices.settings.bridges().throttles = false;
    return chose("withoutSataThrottling");
  }

  /**
   * Leaves out the STP/SATA bridges, unless another option needs them. STP connections still pass
   * through.
   */
  public ExpanderOptions withoutSata() {
    choices.sata = false;
    return chose("withoutSata");
  }

  /**
   * Lets only so many SAS disks spin up in each interval. From 10 ms after power on, NOTIFY (ENABLE
   * SPINUP) goes round the attached disks in groups, in the order of their phys.
   */
  public ExpanderOptions staggeredSpinUp(int disks, Duration interval) {
    Ticks.of(interval);
    choices.builtIn.stagger = new FirmwareSettings.Stagger(disks, interval);
    return chose("staggeredSpinUp", disks, interval);
  }

  /**
   * Makes the last phy a virtual one that leads to an {@link Enclosure}, whose slots, from number 0
   * on, are on these phys. With none given and no {@link #chassis}, every other phy has a slot.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions enclosure(int... slots) {
    choices.enclosure.slotPhys = ImmutableList.copyOf(Ints.asList(slots));
    addTarget();
    return chose("enclosure", slots);
  }

  /** Gives it an {@link #enclosure}, and chooses the place and the identity of the virtual phy. */
  @CanIgnoreReturnValue
  public ExpanderOptions virtualPhy(Consumer<VirtualPhyOptions> options) {
    choices.enclosure.virtualPhy.calls.clear();
    options.accept(choices.enclosure.virtualPhy);
    addTarget();
    return chose(
        "virtualPhy", new Call.Lambda("phy", List.copyOf(choices.enclosure.virtualPhy.calls)));
  }

  /**
   * Puts it into a chassis, which other expanders may share. Hosts reach the chassis through those
   * that have an {@link #enclosure}.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions chassis(Chassis chassis, Consumer<ChassisWiring> wiring) {
    choices.enclosure.wiring = new ChassisWiring(requireNonNull(chassis));
    wiring.accept(choices.enclosure.wiring);
    return chose(
        "chassis", chassis, new Call.Lambda("wiring", List.copyOf(choices.enclosure.wiring.calls)));
  }

  /**
   * The ENCLOSURE LOGICAL IDENTIFIER of REPORT GENERAL and SES. A chassis has that of its first
   * expander, which by default is derived from the address.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions enclosureIdentifier(long identifier) {
    checkArgument(identifier != 0, "the enclosure identifier 0 means \"no enclosure\"");
    choices.enclosure.identifier = SasAddress.of(identifier);
    return chose("enclosureIdentifier", identifier);
  }

  /** Replaces or wraps the enclosure's device server, like {@link SasDiskOptions#deviceServer}. */
  public ExpanderOptions enclosureServer(
      BiFunction<LogicalUnit, DeviceServer, DeviceServer> factory) {
    choices.enclosureServer =
        ModelFactories.stack(choices.enclosureServer, TaskServices.handingOver(factory));
    if (!choices.enclosure.hasTarget) {
      enclosure();
    }
    return chose("enclosureServer", factory);
  }

  @Override
  void warnOf(IgnoredOptions ignored) {
    super.warnOf(ignored);
    choices.warnOf(ignored);
  }

  @Override
  ExpanderOptions self() {
    return this;
  }

  private void addTarget() {
    given.add("enclosure");
    choices.enclosure.hasTarget = true;
  }
}
