package org.sassim.domain;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.sassim.domain.chip.EnclosureTarget;
import org.sassim.domain.expander.ExpanderFirmware;
import org.sassim.domain.firmware.FirmwareImage;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.expander.device.ExpanderSettings;
import org.sassim.expander.firmware.FirmwareSettings;
import org.sassim.link.Protocol;
import org.sassim.phy.LinkRate;
import org.sassim.phy.sp.PhySettings;
import org.sassim.smp.SmpFunctions;

/**
 * What the {@link ExpanderOptions} have chosen, in any order, and the settings of hardware and
 * firmware that follow from all of it together.
 */
final class ExpanderChoices {
  /** The options that every kind of device has. */
  private final DeviceOptions<?> device;

  final ExpanderSettings.Builder settings;
  final ZoningChoices zoning = new ZoningChoices();
  final FirmwareSettings builtIn = new FirmwareSettings();
  final Map<Integer, LinkRate> phyMaxRates = new TreeMap<>();
  private boolean zonesPhyAfterLast;
  boolean sata = true;
  final EnclosureChoices enclosure;
  BiFunction<ExpanderChip, ExpanderFirmware, ExpanderFirmware> firmware = (chip, inner) -> inner;
  BiFunction<LogicalUnit, DeviceServer, DeviceServer> enclosureServer = (unit, inner) -> inner;
  BiFunction<Expander, SmpFunctions, SmpFunctions> smpFunctions = (expander, inner) -> inner;

  ExpanderChoices(DeviceOptions<?> device) {
    this.device = device;
    settings = ExpanderSettings.builder(device.address, device.phys);
    enclosure = new EnclosureChoices(device.phys);
  }

  PhySettings settingsOf(int phy) {
    LinkRate limit = phyMaxRates.get(phy);
    PhySettings own = sata ? device.phySettings.withSata() : device.phySettings;
    return limit != null && own.maxRate().isFasterThan(limit) ? own.withMaxRate(limit) : own;
  }

  ExpanderSettings settings() {
    Set<Protocol> smp = Set.of(Protocol.SMP);
    settings.claims(
        device.initiatorsOr(settings.build().selfConfiguring() ? smp : Set.of()),
        device.targetsOr(smp));
    enclosure.virtualPhy().ifPresent(settings::virtualPhy);
    if (device.sas11) {
      settings.sas11();
    }
    ExpanderSettings built =
        settings
            .sasAddress(device.address)
            .maxRate(device.phySettings.maxRate())
            .zoning(zoning.settings())
            .build();
    if (zonesPhyAfterLast && built.phys() == device.phys) {
      device.checkPhy(device.phys);
    }
    zoning.checkMetBy(built, builtIn.savable);
    return built;
  }

  Optional<EnclosureTarget.Names> targetNames() {
    FirmwareSettings.Identity texts = enclosure.texts;
    return enclosure.hasTarget
        ? Optional.of(
            new EnclosureTarget.Names(
                device.ofItsAge(enclosure.virtualPhy.identity(device.address)),
                texts.vendor(),
                texts.product(),
                texts.revision()))
        : Optional.empty();
  }

  FirmwareImage image(Expander expander, Optional<EnclosureTarget> target) {
    boolean configuresAsSas2 = !device.sas11 && settings.build().selfConfiguring();
    builtIn.sas11 = device.sas11;
    builtIn.tableToTable &= configuresAsSas2;
    builtIn.configuresOthers &= configuresAsSas2;
    FirmwareImage image = new FirmwareImage(builtIn, inner -> smpFunctions.apply(expander, inner));
    target.ifPresent(
        own ->
            image.addEnclosure(enclosure.texts, inner -> enclosureServer.apply(own.unit(), inner)));
    return image;
  }

  void warnOf(IgnoredOptions ignored) {
    ExpanderSettings built = settings.build();
    int virtualPhy = enclosure.virtualPhy().orElse(-1);
    boolean virtual = enclosure.hasTarget;
    boolean needsBridges =
        device.given.contains("spinUpHold") || device.given.contains("portSelectors");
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
        device.sas11 || !virtual,
        "it is of SAS-1.1, or has no enclosure",
        "breakReplyOnVirtualPhys");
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

  /**
   * The identifier after the last phy is checked only at the end, since a later option may add a
   * virtual phy there.
   */
  void checkZonedPhy(int phy) {
    if (phy == device.phys) {
      zonesPhyAfterLast = true;
    } else {
      device.checkPhy(phy);
    }
  }
}
