package org.sassim.expander.firmware;

import java.util.Optional;
import org.sassim.expander.chip.EnclosureHardware;
import org.sassim.expander.chip.EnclosurePart;
import org.sassim.expander.chip.ExpanderChip;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.smp.SelfConfigurationStatus;
import org.sassim.smp.layout.ConnectorTypes;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.server.DescriptorLog;

/**
 * DISCOVER as the firmware reports it: what the chip knows, and how self-configuration has gone.
 */
public final class PhyReport {
  /** At least one for each phy, as 4.7.2 recommends. */
  private static final int STORED_STATUSES = 256;

  private final ExpanderChip chip;
  private final FirmwareSettings settings;
  private final DescriptorLog<SelfConfigurationStatus> statuses =
      new DescriptorLog<>(STORED_STATUSES);
  private final Optional<KeptAttachments> kept;
  private final int[] levelsCompleted;
  private final long[] lastAttachedAddresses;

  public PhyReport(ExpanderChip chip, FirmwareSettings settings) {
    this.chip = chip;
    this.settings = settings;
    kept =
        settings.keepsAttachedDuringReset
            ? Optional.of(new KeptAttachments(chip))
            : Optional.empty();
    levelsCompleted = new int[chip.phys().size()];
    lastAttachedAddresses = new long[chip.phys().size()];
  }

  /** What REPORT SELF-CONFIGURATION STATUS returns. */
  public DescriptorLog<SelfConfigurationStatus> statuses() {
    return statuses;
  }

  public void linkUp(int phy, LinkPartner partner) {
    lastAttachedAddresses[phy] = partner.sasAddress().toLong();
    kept.ifPresent(attachments -> attachments.linkUp(phy));
  }

  public void linkDown(int phy) {
    kept.ifPresent(attachments -> attachments.linkDown(phy));
  }

  /** The whole response. */
  public byte[] describe(int phy) {
    byte[] response = chip.describe(phy).bytes();
    if (chip.phy(phy).isVacant()) {
      return response;
    }
    kept.ifPresent(attachments -> attachments.addTo(response, phy));
    chip.enclosure().ifPresent(enclosure -> addConnector(response, enclosure, phy));
    boolean attached = Discover.ATTACHED_SAS_ADDRESS.getLong(response) != 0;
    if (settings.staleAttachedAddresses && !attached) {
      Discover.ATTACHED_SAS_ADDRESS.set(response, lastAttachedAddresses[phy]);
    }
    if (settings.reportsSataAsStp && attached && Discover.ATTACHED_SATA_DEVICE.get(response)) {
      Discover.ATTACHED_STP_TARGET.set(response, true);
    }
    if (settings.virtualPhysReportBreakReply
        && !settings.sas11
        && attached
        && Discover.VIRTUAL_PHY.get(response)) {
      Discover.ATTACHED_BREAK_REPLY_CAPABLE.set(response, true);
    }
    Discover.SELF_CONFIGURATION_LEVELS_COMPLETED.set(
        response,
        Math.min(levelsCompleted[phy], Discover.SELF_CONFIGURATION_LEVELS_COMPLETED.max()));
    statuses
        .newest(status -> status.phyIdentifier() == phy)
        .ifPresent(
            status -> {
              Discover.SELF_CONFIGURATION_STATUS.set(response, status.type());
              Discover.SELF_CONFIGURATION_SAS_ADDRESS.set(response, status.sasAddress().toLong());
            });
    return response;
  }

  void setLevelsCompleted(int phy, int levels) {
    levelsCompleted[chip.phy(phy).identifier()] = levels;
  }

  /** A slot has no SAS Connector element, so its index is that of the slot's own element. */
  private static void addConnector(byte[] response, EnclosureHardware enclosure, int phy) {
    enclosure
        .partAt(phy)
        .ifPresent(
            part -> {
              Discover.CONNECTOR_TYPE.set(
                  response,
                  part.kind() == EnclosurePart.Kind.SLOT
                      ? ConnectorTypes.DRIVE_BACKPLANE_RECEPTACLE
                      : ConnectorTypes.MINI_SAS_4X_RECEPTACLE);
              Discover.CONNECTOR_ELEMENT_INDEX.set(response, part.number());
              Discover.CONNECTOR_PHYSICAL_LINK.set(response, enclosure.laneAt(phy));
            });
  }
}
