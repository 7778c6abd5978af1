package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sassim.domain.chip.EnclosureTarget;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.domain.firmware.FirmwareImage;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.target.TaskServices;
import org.sassim.expander.bridge.BridgeSettings;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.link.SasAddress;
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
  private final ExpanderSettings.Builder settings;
  private final ZoningChoices zoning = new ZoningChoices();
  private final FirmwareSettings builtIn = new FirmwareSettings();
  private boolean zonesPhyAfterLast;
  boolean sata = true;
  final EnclosureChoices enclosure;
  BiFunction<ExpanderChip, ExpanderFirmware, ExpanderFirmware> firmware = (chip, inner) -> inner;
  private BiFunction<LogicalUnit, DeviceServer, DeviceServer> enclosureServer =
      (unit, inner) -> inner;
  private BiFunction<Expander, SmpFunctions, SmpFunctions> smpFunctions =
      (expander, inner) -> inner;

  ExpanderOptions(SasAddress address, int phys) {
    super(address, phys, PhySettings.expander());
    settings = ExpanderSettings.builder(address, phys);
    enclosure = new EnclosureChoices(phys);
  }

  /** Gives phys the subtractive routing attribute. */
  @CanIgnoreReturnValue
  public ExpanderOptions subtractive(int... phys) {
    settings.routing(RoutingAttribute.SUBTRACTIVE, phys);
    IntStream.of(phys).forEach(phy -> given.add("subtractive(" + phy + ")"));
    return this;
  }

  /** Gives phys the direct routing attribute. */
  @CanIgnoreReturnValue
  public ExpanderOptions direct(int... phys) {
    settings.routing(RoutingAttribute.DIRECT, phys);
    return this;
  }

  /**
   * Leaves the route table, of so many indexes for each table-routed phy, for others to fill. Such
   * an expander supports neither zoning nor table-to-table attachment.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions externallyConfigurable(int routeIndexes) {
    settings.externallyConfigurable(routeIndexes);
    return this;
  }

  /** The size of a self-configuring expander's route table; by default the largest, 65,535. */
  @CanIgnoreReturnValue
  public ExpanderOptions maxRoutedAddresses(int addresses) {
    given.add("maxRoutedAddresses");
    settings.maxRoutedAddresses(addresses);
    return this;
  }

  /** Leaves out the support for attaching a table-routed phy to another. */
  @CanIgnoreReturnValue
  public ExpanderOptions withoutTableToTable() {
    builtIn.tableToTable = false;
    return this;
  }

  /** Leaves the tables of externally configurable expanders for others to fill. */
  @CanIgnoreReturnValue
  public ExpanderOptions withoutConfiguringOthers() {
    builtIn.configuresOthers = false;
    return this;
  }

  /** The number of zone groups: 128, which is the default, or 256. */
  public ExpanderOptions zoneGroups(int groups) {
    given.add("zoneGroups");
    checkArgument(
        groups == 128 || groups == 256, "there are 128 or 256 zone groups, not %s", groups);
    zoning.zoneGroups = groups;
    return this;
  }

  /** Starts out with zoning enabled, from these saved values. */
  public ExpanderOptions zoned(Consumer<SavedZoning> values) {
    SavedZoning saved = new SavedZoning(zoning.saved.withEnabled(true), this::checkZonedPhy);
    values.accept(saved);
    zoning.saved = saved.values;
    return this;
  }

  /** Starts out with this saved zone manager password in place of zero. */
  public ExpanderOptions zonePassword(ZonePassword password) {
    zoning.saved = zoning.saved.withPassword(requireNonNull(password));
    return this;
  }

  /** Keeps no saved value of these zoning settings. By default all four can be saved. */
  public ExpanderOptions cannotSave(ZoneSetting... settings) {
    given.add("cannotSave");
    builtIn.savable.removeAll(List.of(settings));
    return this;
  }

  /** Leaves out the detection of physical presence. */
  public ExpanderOptions withoutPhysicalPresence() {
    zoning.physicalPresence = false;
    return this;
  }

  /** Leaves out the support for zoning. By default zoning is supported, and disabled. */
  public ExpanderOptions withoutZoning() {
    zoning.supported = false;
    return this;
  }

  /** Leaves phys without hardware: they take no cable, and SMP reports PHY VACANT. */
  @CanIgnoreReturnValue
  public ExpanderOptions vacant(int... phys) {
    Arrays.stream(phys).forEach(settings::vacantPhy);
    return this;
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
    builtIn.phyBusy = new FirmwareSettings.PhyBusy(result, retryDelay);
    return this;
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
    builtIn.broadcastCounts = function;
    return this;
  }

  /**
   * Has DISCOVER report ATTACHED BREAK_REPLY CAPABLE for a virtual phy, as the T10 proposal on
   * virtual phys asked. In SAS-2 the bit is zero there.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions breakReplyOnVirtualPhys() {
    given.add("breakReplyOnVirtualPhys");
    builtIn.virtualPhysReportBreakReply = true;
    return this;
  }

  /**
   * The texts of REPORT MANUFACTURER INFORMATION and of its enclosure: up to 8, 16 and 4 ASCII
   * characters.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions identity(String vendor, String product, String revision) {
    builtIn.identity = new FirmwareSettings.Identity(vendor, product, revision);
    enclosure.texts = builtIn.identity;
    return this;
  }

  /**
   * The chip, as REPORT MANUFACTURER INFORMATION names it: up to 8 ASCII characters, 16 bits and 8
   * bits. By default it has the expander's vendor, and zeros.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions component(String vendor, int id, int revision) {
    builtIn.component = new FirmwareSettings.Component(vendor, id, revision);
    return this;
  }

  /**
   * Has DISCOVER go on reporting an attached SAS device while PHY CONTROL resets its link. Linux
   * then keeps a disk that it hard resets, and otherwise removes it.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions keepsAttachedDuringReset() {
    builtIn.keepsAttachedDuringReset = true;
    return this;
  }

  /**
   * Wraps or replaces the whole firmware. At each power on, the factory gets the bare chip and the
   * built-in firmware, which does nothing until it is called. The other hooks, and the options for
   * SMP, discovery and staggered spin-up, are the built-in firmware's.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions firmware(
      BiFunction<ExpanderChip, ExpanderFirmware, ExpanderFirmware> factory) {
    firmware = Models.stack(firmware, factory);
    return this;
  }

  /**
   * Replaces or wraps all SMP functions with a model. At each power on, the factory is handed the
   * expander and the functions so far: the built-in ones, with whatever earlier options made of
   * them.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions smpFunctions(BiFunction<Expander, SmpFunctions, SmpFunctions> factory) {
    smpFunctions = Models.stack(smpFunctions, factory);
    return this;
  }

  /**
   * Adds or replaces one function, such as a vendor's. The code returns the response frame, and may
   * block.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions smpFunction(SmpFunction function, Function<SmpExchange, byte[]> code) {
    requireNonNull(function);
    requireNonNull(code);
    return smpFunctions(
        (expander, others) ->
            exchange ->
                exchange.function() == function
                    ? expander.scheduler().compute(function.toString(), () -> code.apply(exchange))
                    : others.serve(exchange));
  }

  /**
   * Replaces or wraps the discover process of a self-configuring expander. At each power on the
   * factory gets a context and the built-in process, which is idle until it is called.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions discovery(BiFunction<ExpanderContext, Discovery, Discovery> factory) {
    given.add("discovery");
    builtIn.discovery = Models.stack(builtIn.discovery, factory);
    return this;
  }

  /**
   * Writes an entry for every phy into the tables that it fills (4.8.3). All who configure one
   * expander must agree.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions withoutRouteTableOptimization() {
    given.add("withoutRouteTableOptimization");
    builtIn.discoverySettings = builtIn.discoverySettings.withOptimization(false);
    return this;
  }

  /** Gives each STP/SATA bridge this address plus its phy identifier, as real expanders do. */
  @CanIgnoreReturnValue
  public ExpanderOptions bridgeAddresses(long base) {
    IntStream.range(0, phys).forEach(phy -> bridgeAddress(phy, base + phy));
    return this;
  }

  /** The address of one phy's STP/SATA bridge, and so of a SATA disk on that phy. */
  @CanIgnoreReturnValue
  public ExpanderOptions bridgeAddress(int phy, long sasAddress) {
    given.add("bridgeAddress");
    checkPhy(phy);
    settings.bridges().addresses.put(phy, validAddress(sasAddress));
    return this;
  }

  /** How many initiators at a time each STP/SATA bridge takes: by default 1, at most 255. */
  public ExpanderOptions affiliations(int contexts) {
    given.add("affiliations");
    checkArgument(
        contexts >= 1 && contexts <= 255,
        "a bridge has 1 to 255 affiliation contexts, not %s; for none, use withoutAffiliations()",
        contexts);
    settings.bridges().affiliations = contexts;
    return this;
  }

  /** Lets any number of initiators use a SATA disk at once (7.17.4). */
  public ExpanderOptions withoutAffiliations() {
    given.add("withoutAffiliations");
    settings.bridges().affiliations = BridgeSettings.NO_AFFILIATIONS;
    return this;
  }

  /** Holds each SATA disk before its link comes up, until PHY CONTROL resets the phy (6.11). */
  public ExpanderOptions spinUpHold() {
    given.add("spinUpHold");
    phySettings = phySettings.withSpinupHold();
    return this;
  }

  /** Detects SATA port selectors, and can switch them (6.6.4). */
  public ExpanderOptions portSelectors() {
    given.add("portSelectors");
    phySettings = phySettings.withPortSelector();
    return this;
  }

  /**
   * Leaves ATTACHED DEVICE NAME for a host to set: a bridge with one affiliation then sends no
   * IDENTIFY DEVICE.
   */
  public ExpanderOptions withoutSataNames() {
    given.add("withoutSataNames");
    settings.bridges().readsIdentifyData = false;
    return this;
  }

  /**
   * A fault of real expanders: a SATA link that is faster than the connection is not held (4.6.4),
   * so reads fail until the phy's maximum rate is lowered.
   */
  public ExpanderOptions withoutSataThrottling() {
    given.add("withoutSataThrottling");
    settings.bridges().throttles = false;
    return this;
  }

  /**
   * Leaves out the STP/SATA bridges, unless another option needs them. STP connections still pass
   * through.
   */
  public ExpanderOptions withoutSata() {
    given.add("withoutSata");
    sata = false;
    return this;
  }

  /**
   * Lets only so many SAS disks spin up in each interval. From 10 ms after power on, NOTIFY (ENABLE
   * SPINUP) goes round the attached disks in groups, in the order of their phys.
   */
  public ExpanderOptions staggeredSpinUp(int disks, Duration interval) {
    Ticks.of(interval);
    builtIn.stagger = new FirmwareSettings.Stagger(disks, interval);
    return this;
  }

  /**
   * Makes the last phy a virtual one that leads to an {@link Enclosure}, whose slots, from number 0
   * on, are on these phys. With none given and no {@link #chassis}, every other phy has a slot.
   */
  public ExpanderOptions enclosure(int... slots) {
    enclosure.slotPhys = ImmutableList.copyOf(Ints.asList(slots));
    return withTarget();
  }

  /** Gives it an {@link #enclosure}, and chooses the place and the identity of the virtual phy. */
  @CanIgnoreReturnValue
  public ExpanderOptions virtualPhy(Consumer<VirtualPhyOptions> options) {
    options.accept(enclosure.virtualPhy);
    return withTarget();
  }

  /**
   * Puts it into a chassis, which other expanders may share. Hosts reach the chassis through those
   * that have an {@link #enclosure}.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions chassis(Chassis chassis, Consumer<ChassisWiring> wiring) {
    enclosure.wiring = new ChassisWiring(requireNonNull(chassis));
    wiring.accept(enclosure.wiring);
    return this;
  }

  /**
   * The ENCLOSURE LOGICAL IDENTIFIER of REPORT GENERAL and SES. A chassis has that of its first
   * expander, which by default is derived from the address.
   */
  @CanIgnoreReturnValue
  public ExpanderOptions enclosureIdentifier(long identifier) {
    checkArgument(identifier != 0, "the enclosure identifier 0 means \"no enclosure\"");
    enclosure.identifier = SasAddress.of(identifier);
    return this;
  }

  /** Replaces or wraps the enclosure's device server, like {@link SasDiskOptions#deviceServer}. */
  public ExpanderOptions enclosureServer(
      BiFunction<LogicalUnit, DeviceServer, DeviceServer> factory) {
    enclosureServer = Models.stack(enclosureServer, TaskServices.handingOver(factory));
    return withTarget();
  }

  ExpanderSettings settings() {
    enclosure.virtualPhy().ifPresent(settings::virtualPhy);
    if (sas11) {
      settings.sas11();
    }
    ExpanderSettings built =
        settings
            .sasAddress(address)
            .maxRate(phySettings.maxRate())
            .zoning(zoning.settings())
            .build();
    if (zonesPhyAfterLast && built.phys() == phys) {
      checkPhy(phys);
    }
    zoning.checkMetBy(built, builtIn.savable);
    return built;
  }

  Optional<EnclosureTarget.Names> targetNames() {
    FirmwareSettings.Identity texts = enclosure.texts;
    return enclosure.hasTarget
        ? Optional.of(
            new EnclosureTarget.Names(
                ofItsAge(enclosure.virtualPhy.identity(address)),
                texts.vendor(),
                texts.product(),
                texts.revision()))
        : Optional.empty();
  }

  FirmwareImage image(Expander expander, Optional<EnclosureTarget> target) {
    boolean configuresAsSas2 = !sas11 && settings.build().selfConfiguring();
    builtIn.sas11 = sas11;
    builtIn.tableToTable &= configuresAsSas2;
    builtIn.configuresOthers &= configuresAsSas2;
    FirmwareImage image = new FirmwareImage(builtIn, inner -> smpFunctions.apply(expander, inner));
    target.ifPresent(
        own ->
            image.addEnclosure(enclosure.texts, inner -> enclosureServer.apply(own.unit(), inner)));
    return image;
  }

  @Override
  void warnOf(IgnoredOptions ignored) {
    super.warnOf(ignored);
    ExpanderSettings built = settings.build();
    int virtualPhy = enclosure.virtualPhy().orElse(-1);
    boolean virtual = enclosure.hasTarget;
    boolean needsBridges = given.contains("spinUpHold") || given.contains("portSelectors");
    ignored.when(
        built.externallyConfigurable(),
        "others fill its route table",
        "discovery",
        "maxRoutedAddresses");
    ignored.when(
        !builtIn.configuresOthers,
        "it fills no other expander's route table",
        "withoutRouteTableOptimization");
    ignored.when(
        !built.zoning().supported(), "it does not support zoning", "zoneGroups", "cannotSave");
    ignored.when(
        sas11 || !virtual, "it is of SAS-1.1, or has no enclosure", "breakReplyOnVirtualPhys");
    ignored.when(virtual, "that phy leads to its enclosure", "subtractive(" + virtualPhy + ")");
    ignored.when(built.vacantPhys().contains(virtualPhy), "its virtual phy is vacant", "enclosure");
    ignored.when(needsBridges, "spinUpHold and portSelectors need the bridges", "withoutSata");
    ignored.when(
        !sata && !needsBridges,
        "it has no bridges",
        "bridgeAddress",
        "affiliations",
        "withoutAffiliations",
        "withoutSataNames",
        "withoutSataThrottling");
    ignored.when(
        built.bridges().affiliations != 1,
        "a bridge that initiators share has to identify its disk",
        "withoutSataNames");
  }

  @Override
  ExpanderOptions self() {
    return this;
  }

  /** A later option may yet add the phy after the last, as a virtual one. */
  private void checkZonedPhy(int phy) {
    if (phy == phys) {
      zonesPhyAfterLast = true;
    } else {
      checkPhy(phy);
    }
  }

  private ExpanderOptions withTarget() {
    given.add("enclosure");
    enclosure.hasTarget = true;
    return this;
  }
}
