package org.sassim.domain.sata;

import org.sassim.transport.layout.AtaCodes;

/** What SET FEATURES changes. */
final class Features {

  private static final int TRANSFER_MODE = 0x03;
  private static final int POWER_UP_IN_STANDBY = 0x06;
  private static final int SATA_FEATURE = 0x10;

  /** Turns the subcommand that enables a feature into the one that disables it. */
  private static final int DISABLE = 0x80;

  /** The SATA feature, named in COUNT, with which the device asks for the Partial state. */
  private static final int DEVICE_INITIATED_POWER_MANAGEMENT = 0x03;

  /** The SATA feature with which the other settings outlast a COMRESET. */
  private static final int SETTINGS_PRESERVATION = 0x06;

  // Transfer modes, named in COUNT: a kind in bits 7 to 3, and a number below.
  static final int MULTIWORD_DMA = 0x20;
  static final int ULTRA_DMA = 0x40;
  private static final int DEFAULT_PIO = 0x00;
  private static final int PIO = 0x08;
  private static final int MODE_NUMBER = 0x07;
  private static final int FASTEST_DMA = ULTRA_DMA | 6;

  private int dmaMode = FASTEST_DMA;
  boolean writeCache = true;
  boolean lookAhead = true;
  boolean requestsPartial;
  boolean preservesSettings = true;

  /** The only one that outlasts the power. */
  boolean powersUpInStandby;

  void powerOn() {
    preservesSettings = true;
    restoreDefaults();
  }

  void restoreDefaults() {
    writeCache = true;
    lookAhead = true;
    requestsPartial = false;
    dmaMode = FASTEST_DMA;
  }

  /** A bit for the number of the selected DMA mode, if that is of this kind. */
  int selectedMode(int kind) {
    return (dmaMode & ~MODE_NUMBER) == kind ? 1 << (dmaMode & MODE_NUMBER) : 0;
  }

  /** Returns false for a subcommand that the disk does not have. */
  boolean set(int subcommand, int count) {
    boolean enable = (subcommand & DISABLE) == 0;
    switch (subcommand) {
      case AtaCodes.ENABLE_WRITE_CACHE, AtaCodes.DISABLE_WRITE_CACHE -> writeCache = enable;
      case POWER_UP_IN_STANDBY, POWER_UP_IN_STANDBY | DISABLE -> powersUpInStandby = enable;
      case AtaCodes.ENABLE_LOOK_AHEAD, AtaCodes.DISABLE_LOOK_AHEAD ->
          lookAhead = subcommand == AtaCodes.ENABLE_LOOK_AHEAD;
      case SATA_FEATURE, SATA_FEATURE | DISABLE -> {
        if (count == DEVICE_INITIATED_POWER_MANAGEMENT) {
          requestsPartial = enable;
        } else if (count == SETTINGS_PRESERVATION) {
          preservesSettings = enable;
        } else {
          return false;
        }
      }
      default -> {
        return subcommand == TRANSFER_MODE && setTransferMode(count);
      }
    }
    return true;
  }

  /** The modes make no difference on a serial link, but only those that the disk has are taken. */
  private boolean setTransferMode(int mode) {
    int kind = mode & ~MODE_NUMBER;
    int number = mode & MODE_NUMBER;
    if ((kind == MULTIWORD_DMA && number <= 2) || (kind == ULTRA_DMA && mode <= FASTEST_DMA)) {
      dmaMode = mode;
      return true;
    }
    return (kind == DEFAULT_PIO && number <= 1) || (kind == PIO && number <= 4);
  }
}
