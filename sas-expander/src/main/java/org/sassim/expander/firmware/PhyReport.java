package org.sassim.expander.firmware;

import org.sassim.expander.chip.ExpanderChip;
import org.sassim.port.hardware.LinkPartner;
import org.sassim.smp.SelfConfigurationStatus;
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
  private final int[] levelsCompleted;
  private final long[] lastAttachedAddresses;

  public PhyReport(ExpanderChip chip, FirmwareSettings settings) {
    this.chip = chip;
    this.settings = settings;
    levelsCompleted = new int[chip.phys().size()];
    lastAttachedAddresses = new long[chip.phys().size()];
  }

  /** What REPORT SELF-CONFIGURATION STATUS returns. */
  public DescriptorLog<SelfConfigurationStatus> statuses() {
    return statuses;
  }

  public void linkUp(int phy, LinkPartner partner) {
    lastAttachedAddresses[phy] = partner.sasAddress().toLong();
  }

  /** The whole response. */
  public byte[] describe(int phy) {
    byte[] response = chip.describe(phy).bytes();
    if (chip.phy(phy).isVacant()) {
      return response;
    }
    boolean attached = Discover.ATTACHED_SAS_ADDRESS.getLong(response) != 0;
    if (settings.staleAttachedAddresses && !attached) {
      Discover.ATTACHED_SAS_ADDRESS.set(response, lastAttachedAddresses[phy]);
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
}
