package org.sassim.expander.firmware;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sassim.expander.ExpanderDevice;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.device.Bpp;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.device.ScriptedPhy;
import org.sassim.expander.firmware.smp.ManagementServer;
import org.sassim.expander.firmware.zoning.ZonePolicy;
import org.sassim.expander.firmware.zoning.ZonedBroadcasts;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.LinkRate;
import org.sassim.phy.Primitive;
import org.sassim.phy.cable.PhysicalLink;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Site;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.sp.PhySettings;
import org.sassim.phy.sp.PhysicalPhy;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.discover.Discovery;

/**
 * An expander of eight phys under the built-in firmware, with cables to scripted phys. All but the
 * last phy support SATA.
 */
final class Board implements Bpp.Listener {
  static final int PHYS = 8;

  final Simulation simulation;
  final SasAddress address;
  final ExpanderSettings.Builder settings;
  final FirmwareSettings firmware = new FirmwareSettings();
  final List<PhysicalPhy> phys = new ArrayList<>();
  final Map<Integer, PhysicalLink> cables = new HashMap<>();
  Optional<EnclosureHardware> enclosure = Optional.empty();
  boolean disksAwaitSpinUp;
  ExpanderDevice device;
  ExpanderChip chip;
  ReducedFunctionality reduced;
  private final Site site;
  private final List<ScriptedPhy> scripted = new ArrayList<>();
  private PhyReport report;
  private SelfConfiguration discovery;
  private ZonedBroadcasts zonedBroadcasts;
  private Optional<StaggeredSpinUp> spinUp;

  Board() {
    this(new Simulation(1), 0);
  }

  Board(Simulation simulation, int number) {
    this.simulation = simulation;
    simulation.setLimits(300 * Ticks.SECOND, 100_000); // A livelock then fails at once.
    address = SasAddress.of(0x5000000000E00000L + 0x100L * number);
    settings = ExpanderSettings.builder(address, PHYS);
    site = simulation.site("expander" + number);
    for (int phy = 0; phy < PHYS; phy++) {
      phys.add(
          new PhysicalPhy(
              site.phy(phy),
              phy == 7 ? PhySettings.expander() : PhySettings.expander().withSata()));
    }
  }

  static SasAddress address(int device) {
    return SasAddress.of(0x5000000000D00000L + device);
  }

  ScriptedPhy attach(int phy, int number) {
    return attach(phy, number, LinkRate.G3);
  }

  ScriptedPhy attach(int phy, int number, LinkRate rate) {
    Site farSite = simulation.site("device" + number).phy(scripted.size());
    PhysicalPhy far = new PhysicalPhy(farSite, PhySettings.initiator().withMaxRate(rate));
    ScriptedPhy end = new ScriptedPhy(farSite, far, address(number));
    cables.put(phy, new PhysicalLink(phys.get(phy), far));
    scripted.add(end);
    end.link.powerOn();
    return end;
  }

  void connect(int phy, Board other, int otherPhy) {
    cables.put(phy, new PhysicalLink(phys.get(phy), other.phys.get(otherPhy)));
  }

  /** Starts the hardware and a new firmware, without letting time pass. */
  void switchOn() {
    if (device == null) {
      device = new ExpanderDevice(site, settings.build(), phys, phy -> disksAwaitSpinUp);
      device
          .expander()
          .addLinkListener(phy -> site.runModelLater(() -> linkChanged(phy.identifier())));
      device.expander().bpp().setListener(this);
    }
    chip = device.powerOn(enclosure);
    report = new PhyReport(chip, firmware);
    discovery = new SelfConfiguration(chip, firmware, report);
    zonedBroadcasts = new ZonedBroadcasts(chip);
    ZonePolicy zoning = new ZonePolicy(chip, firmware, () -> discovery.tell(Discovery::start));
    reduced = new ReducedFunctionality(chip, firmware, zoning::reducedFunctionalityEnded);
    device.smpTarget().serveWith(ManagementServer.of(chip, firmware, report, zoning, reduced));
    spinUp =
        Optional.ofNullable(firmware.stagger).map(stagger -> new StaggeredSpinUp(chip, stagger));
    spinUp.ifPresent(StaggeredSpinUp::start);
    discovery.start();
  }

  void powerOn() {
    switchOn();
    settle();
  }

  void powerCycle() {
    device.powerOff();
    run(Duration.ofMillis(5));
    powerOn();
  }

  /** Lets links come up and Broadcasts pass, and forgets what the scripted phys have heard. */
  void settle() {
    simulation.settle();
    run(Duration.ofMillis(1));
    forgetHeard();
  }

  void forgetHeard() {
    scripted.forEach(ScriptedPhy::heard);
  }

  void run(Duration time) {
    simulation.runFor(Ticks.of(time));
  }

  /** What a phy has heard beside AIPs, once anything has had the time to cross the expanders. */
  List<Object> heardBy(ScriptedPhy phy) {
    run(Duration.ofNanos(30_000));
    return phy.heardBesideAips();
  }

  /** Carries one request and its response in a connection of their own. */
  Frame ask(ScriptedPhy host, Frame request) {
    host.heard();
    host.send(OpenFrame.of(true, Protocol.SMP, LinkRate.G1, address, host.address));
    assertThat(heardBy(host)).endsWith(Primitive.OPEN_ACCEPT);
    host.send(request.bytes);
    List<Object> heard = heardBy(host);
    host.send(Primitive.CLOSE_NORMAL);
    heardBy(host);
    assertThat(heard).hasSize(2).endsWith(Primitive.CLOSE_NORMAL);
    return new Frame(HexFormat.of().parseHex((String) heard.get(0)))
        .has(0, "41%02X".formatted(request.at(1)));
  }

  /** The response, which must say SMP FUNCTION ACCEPTED. */
  @CanIgnoreReturnValue
  Frame accepts(ScriptedPhy host, Frame request) {
    return ask(host, request).has(2, "00");
  }

  /** Expects a FUNCTION RESULT of table 245. */
  void refuses(ScriptedPhy host, Frame request, int result) {
    ask(host, request).has(2, "%02X".formatted(result));
  }

  /** The answer to an SSP connection request: an OPEN_REJECT, or OPEN_ACCEPT if it got through. */
  Object answerTo(ScriptedPhy source, ScriptedPhy destination) {
    source.heard();
    destination.heard();
    source.send(OpenFrame.of(true, Protocol.SSP, LinkRate.G1, destination.address, source.address));
    if (heardBy(destination).contains(ScriptedPhy.open(source, destination))) {
      destination.send(Primitive.OPEN_ACCEPT);
      heardBy(destination);
      source.send(Primitive.CLOSE_NORMAL);
      destination.send(Primitive.CLOSE_NORMAL);
      heardBy(destination);
    }
    return heardBy(source).get(0);
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    site.runModelLater(() -> discovery.tell(model -> model.broadcastReceived(phy, type)));
  }

  @Override
  public void zonedBroadcastDue(SasAddress neighbour, BroadcastType type, Set<Integer> groups) {
    site.runModelLater(() -> zonedBroadcasts.forward(neighbour, type, groups));
  }

  private void linkChanged(int phy) {
    chip.phy(phy)
        .partner()
        .ifPresentOrElse(
            partner -> {
              report.linkUp(phy, partner);
              spinUp.ifPresent(turns -> turns.linkUp(phy, partner));
            },
            () -> {
              report.linkDown(phy);
              zonedBroadcasts.linkDown();
              spinUp.ifPresent(turns -> turns.linkDown(phy));
            });
    discovery.tell(model -> model.phyChanged(phy));
  }
}
