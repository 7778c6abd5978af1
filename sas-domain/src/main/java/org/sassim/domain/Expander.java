package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static com.google.common.collect.ImmutableList.toImmutableList;
import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.backplane.Contact;
import org.sassim.domain.backplane.PartState;
import org.sassim.domain.chip.ChipHardware;
import org.sassim.domain.chip.EnclosureTarget;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.domain.firmware.FirmwareImage;
import org.sassim.expander.ExpanderDevice;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.connection.Router;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.zoning.Zoning;
import org.sassim.link.DeviceType;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.layer.PhyLayer;
import org.sassim.phy.layer.VirtualPhy;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.layout.BroadcastReasons;
import org.sassim.smp.topology.Topology;

/** An expander device with its firmware. Initiators manage it by SMP. */
public final class Expander extends Device {
  private final ExpanderDevice hardware;
  private final ChipHardware board;
  private final FirmwareImage image;
  private final BiFunction<ExpanderChip, ExpanderFirmware, ExpanderFirmware> model;
  private final ImmutableList<Phy> phys;
  private final EnclosureChoices.@Nullable Housing housing;
  private final @Nullable Enclosure enclosure;

  Expander(Domain domain, String name, ExpanderOptions options) {
    super(domain, name);
    ExpanderChoices choices = options.choices;
    ExpanderSettings settings = choices.settings();
    List<PhyLayer> layers =
        IntStream.range(0, settings.phys())
            .<PhyLayer>mapToObj(
                phy ->
                    settings.virtualPhys().contains(phy)
                        ? new VirtualPhy(site().phy(phy), choices.settingsOf(phy).maxRate())
                        : new PhysicalPhy(site().phy(phy), choices.settingsOf(phy)))
            .toList();
    hardware = new ExpanderDevice(site(), settings, layers, this::isSpinUpAwaitedOn);
    Optional<EnclosureChoices.Housing> place =
        choices.enclosure.housing(domain, name, options.address, options::checkPhy);
    Optional<EnclosureTarget.Names> names = choices.targetNames();
    board = new ChipHardware(hardware, place.map(EnclosureChoices.Housing::seat), names);
    image = choices.image(this, board.enclosure());
    model = choices.firmware;
    phys =
        hardware.expander().phys().stream()
            .map(
                phy ->
                    new Phy(
                        this,
                        phy.identifier(),
                        options.address,
                        phy.link(),
                        !phy.isVacant()
                                && layers.get(phy.identifier()) instanceof PhysicalPhy connector
                            ? connector
                            : null))
            .collect(toImmutableList());
    housing = place.orElse(null);
    enclosure =
        names
            .map(
                target ->
                    new Enclosure(
                        this,
                        place.orElseThrow().chassis(),
                        phys.get(choices.enclosure.virtualPhy().orElseThrow()),
                        target.port()))
            .orElse(null);
    // This comes last, so that an expander which cannot be built leaves its chassis as it was.
    place.ifPresent(own -> own.chassis().install(this, own.seat()));
  }

  @Override
  public List<Phy> phys() {
    return phys;
  }

  /**
   * EXPANDER CHANGE COUNT: one, and one more for each Broadcast (Change) that it has originated.
   */
  public int changeCount() {
    return hardware.expander().changeCount();
  }

  /** Whether it was given {@link ExpanderOptions#enclosure}. */
  public boolean hasEnclosure() {
    return enclosure != null;
  }

  /** Its enclosure services target. */
  public Enclosure enclosure() {
    checkState(enclosure != null, "%s has no enclosure; add it with options.enclosure(…)", this);
    return enclosure;
  }

  /** The zone group of a phy, while zoning is enabled. A phy inside the ZPSDS is in group 1. */
  public OptionalInt zoneGroup(int phy) {
    int identifier = phy(phy).identifier();
    Zoning zoning = hardware.expander().zoning();
    return zoning.isEnabled() ? OptionalInt.of(zoning.groupOf(identifier)) : OptionalInt.empty();
  }

  /** Originates a Broadcast on every port. */
  public void broadcast(BroadcastType type) {
    checkPowered();
    hardware.expander().bpp().originate(type, BroadcastReasons.UNSPECIFIED);
  }

  /**
   * Announces reduced functionality, as for a microcode update (4.6.8). After the initial time, 2 s
   * unless CONFIGURE GENERAL changed it, requests for any phy and for the SMP target port get
   * OPEN_REJECT (RETRY) for the given time, of at most 60 s. The domain may settle meanwhile.
   */
  public void reduceFunctionality(Duration time) {
    reduceFunctionality(time, IntStream.range(0, phys.size()), /* smpTarget= */ true);
  }

  /**
   * Like {@link #reduceFunctionality(Duration)}, for the requests that lead to these phys alone.
   */
  public void reduceFunctionality(Duration time, int phy, int... more) {
    reduceFunctionality(
        time, IntStream.concat(IntStream.of(phy), IntStream.of(more)), /* smpTarget= */ false);
  }

  /** The least time from an SMP request to its response; zero unless it was set. */
  public Duration smpResponseTime() {
    return hardware.smpTarget().responseTime();
  }

  /**
   * Holds each SMP response back until so long after its request, as slow firmware does. A response
   * that takes 1,900 microseconds is lost with its connection.
   */
  public void setSmpResponseTime(Duration time) {
    checkArgument(!time.isNegative(), "the SMP response time of %s cannot be %s", this, time);
    hardware.smpTarget().setResponseTime(time);
    noteFault(/* harms= */ true, "an SMP response takes %s", time);
  }

  /**
   * Switches a fault of real expanders on or off: DISCOVER of an empty phy gives the address that
   * was last attached to it.
   */
  public void setStaleAttachedAddresses(boolean stale) {
    image.settings().staleAttachedAddresses = stale;
    noteFault(stale, "attached addresses %s stale", stale ? "go" : "do not go");
  }

  /**
   * Whether reduced functionality ends with a reset of every link, with REASON 9h, rather than with
   * Broadcast (Change).
   */
  public void setResetsLinksAfterReducedFunctionality(boolean resets) {
    image.settings().resetsLinksAfterReducedFunctionality = resets;
  }

  /**
   * Says whether someone stands at the enclosure. That lets any host lock it, and read or change
   * its password.
   */
  public void setPhysicalPresence(boolean asserted) {
    hardware.expander().zoning().setPhysicalPresence(asserted);
  }

  /**
   * Switches a fault of real expanders on or off: CONFIGURE ZONE PERMISSION TABLE writes each row,
   * but not its column.
   */
  public void setUnmirroredZoneRows(boolean unmirrored) {
    zoning().checkSupported();
    image.settings().unmirroredZoneRows = unmirrored;
    noteFault(unmirrored, "zone rows are %s", unmirrored ? "not mirrored" : "mirrored");
  }

  Zoning zoning() {
    return hardware.expander().zoning();
  }

  /**
   * Switches a fault of real expanders on or off: REPORT PHY SATA reverses each dword of the FIS.
   */
  public void setByteSwappedFis(boolean swapped) {
    hardware.expander().settings().bridges().swapsFisBytes = swapped;
    noteFault(swapped, "the reported FIS is %s", swapped ? "byte-swapped" : "in order");
  }

  SasAddress bridgeAddress(int phy) {
    return hardware.expander().settings().bridges().addressAt(sasAddress(), phy);
  }

  /** The addresses of its enclosure and its bridges, as far as they may lie anywhere. */
  Stream<SasAddress> otherAddresses() {
    return Stream.concat(
        Stream.ofNullable(enclosure).map(Enclosure::sasAddress),
        hardware.expander().settings().bridges().addresses.values().stream());
  }

  /** Its side of its chassis. */
  int side() {
    return requireNonNull(housing).seat().side();
  }

  boolean leadsToDeadSlot(int phy) {
    return housing != null && partAt(phy).filter(housing.chassis()::isDeadSlot).isPresent();
  }

  @Override
  boolean isSupplied() {
    return housing == null || housing.chassis().backplane().hasPower();
  }

  @Override
  void cablingChanged(Phy phy) {
    if (housing != null) {
      partAt(phy.identifier()).ifPresent(housing.chassis()::sensePresence);
    }
  }

  private Optional<PartState> partAt(int phy) {
    return Optional.ofNullable(housing)
        .map(own -> own.seat().contacts().get(phy))
        .map(Contact::part);
  }

  Router router() {
    return hardware.expander().router();
  }

  private void reduceFunctionality(Duration time, IntStream blocked, boolean smpTarget) {
    checkPowered();
    board
        .firmware()
        .reduceFunctionality(time, blocked.boxed().collect(toImmutableSet()), smpTarget);
    noteFault(
        /* harms= */ true, "functionality will be reduced for %s", Ticks.inSeconds(Ticks.of(time)));
  }

  /**
   * Whether it sends NOTIFY (ENABLE SPINUP) to the SAS disks on its own cables, as it does at
   * first. A disk that gets none on either port stays NOT READY (7.2.5.3.2).
   */
  public void setEnablesSpinUp(boolean enables) {
    hardware.notifier().setEnablesSpinUp(enables);
  }

  /**
   * Sends NOTIFY (POWER LOSS EXPECTED) to the SAS disks on its own cables. They clear all commands,
   * and reject connections for their POWER LOSS TIMEOUT (7.2.5.3.3).
   */
  public void notifyPowerLossExpected() {
    checkPowered();
    hardware.notifier().notifyPowerLossExpected();
  }

  @Override
  void rescheduleNotify() {
    hardware.notifier().reschedule();
  }

  @Override
  void start() {
    board.powerOn(chip -> model.apply(chip, image.load(chip)));
  }

  @Override
  void stop() {
    board.powerOff();
  }

  @Override
  Topology.Device describe(SasAddress address) {
    ExpanderSettings settings = hardware.expander().settings();
    return new Topology.Device(
        address, DeviceType.EXPANDER, settings.initiators(), settings.targets(), /* sata= */ false);
  }
}
