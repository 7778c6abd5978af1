package org.sassim.domain.firmware;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.enclosure.EnclosureServer;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.expander.firmware.PhyReport;
import org.sassim.expander.firmware.ReducedFunctionality;
import org.sassim.expander.firmware.SelfConfiguration;
import org.sassim.expander.firmware.StaggeredSpinUp;
import org.sassim.expander.firmware.smp.ManagementServer;
import org.sassim.expander.firmware.zoning.ZonePolicy;
import org.sassim.expander.firmware.zoning.ZonedBroadcasts;
import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.SmpExchange;
import org.sassim.smp.SmpFunctions;
import org.sassim.smp.discover.Discovery;

/** The library's own expander firmware. It changes nothing before it is called. */
final class BuiltInFirmware extends ExpanderFirmware {
  private final FirmwareImage image;
  private final PhyReport report;
  private final SelfConfiguration discovery;
  private final ZonedBroadcasts zonedBroadcasts;
  private final ReducedFunctionality reduced;
  private final SmpFunctions functions;
  private final Optional<StaggeredSpinUp> spinUp;
  private final Optional<EnclosureServer> enclosure;

  BuiltInFirmware(ExpanderChip chip, FirmwareImage image) {
    this.image = image;
    FirmwareSettings settings = image.settings;
    report = new PhyReport(chip, settings);
    discovery = new SelfConfiguration(chip, settings, report);
    zonedBroadcasts = new ZonedBroadcasts(chip);
    ZonePolicy zoning = new ZonePolicy(chip, settings, this::rediscover);
    reduced =
        new ReducedFunctionality(
            chip,
            settings,
            () -> {
              zoning.reducedFunctionalityEnded();
              discovery.retryAfterErrors();
            });
    functions =
        requireNonNull(
            image.smpFunctions.apply(ManagementServer.of(chip, settings, report, zoning, reduced)),
            "the factory of its SMP functions returned null");
    spinUp =
        Optional.ofNullable(settings.stagger).map(stagger -> new StaggeredSpinUp(chip, stagger));
    enclosure =
        image
            .enclosureIdentity()
            .map(identity -> new EnclosureServer(chip, identity, reduced::restart, super::scsi));
  }

  @Override
  public void start() {
    spinUp.ifPresent(StaggeredSpinUp::start);
    discovery.start();
  }

  @Override
  public void linkUp(int phy, LinkPartner partner) {
    report.linkUp(phy, partner);
    spinUp.ifPresent(turns -> turns.linkUp(phy, partner));
  }

  @Override
  public void linkDown(int phy) {
    report.linkDown(phy);
    zonedBroadcasts.linkDown();
    spinUp.ifPresent(turns -> turns.linkDown(phy));
  }

  @Override
  public void phyChanged(int phy) {
    discovery.tell(model -> model.phyChanged(phy));
    enclosure.ifPresent(EnclosureServer::lookSoon);
  }

  @Override
  public void broadcastReceived(int phy, BroadcastType type) {
    discovery.tell(model -> model.broadcastReceived(phy, type));
    if (type == BroadcastType.CHANGE) {
      enclosure.ifPresent(EnclosureServer::lookBeyondSoon);
    }
  }

  @Override
  public void zonedBroadcastDue(
      SasAddress neighbour, BroadcastType type, Set<Integer> sourceZoneGroups) {
    zonedBroadcasts.forward(neighbour, type, sourceZoneGroups);
  }

  @Override
  public void partChanged(EnclosurePart part) {
    enclosure.ifPresent(EnclosureServer::lookSoon);
  }

  @Override
  public Pending<byte[]> smp(SmpExchange exchange) {
    return functions.serve(exchange);
  }

  @Override
  public void scsi(ScsiTask task) {
    image.enclosureServer().execute(task);
  }

  @Override
  public void reduceFunctionality(Duration time, Set<Integer> phys, boolean smpTarget) {
    reduced.announce(time, phys, smpTarget);
  }

  /** What lies beneath a model of the enclosure's device server. */
  void serveEnclosure(ScsiTask task) {
    enclosure.orElseThrow().execute(task);
  }

  private void rediscover() {
    discovery.tell(Discovery::start);
  }
}
