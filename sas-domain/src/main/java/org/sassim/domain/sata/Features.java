package org.sassim.domain.sata;

/** What SET FEATURES changes. */
final class Features {
  private static final int WRITE_CACHE = 0x02;
  private static final int TRANSFER_MODE = 0x03;
  private static final int POWER_UP_IN_STANDBY = 0x06;
  private static final int SATA_FEATURE = 0x10;
  private static final int NO_LOOK_AHEAD = 0x55;
  private static final int LOOK_AHEAD = 0xAA;

  /** Turns the subcommand that enables a feature into the one that disables it. */
  private static final int DISABLE = 0x80;

  /** The SATA feature, named in COUNT, with which the device asks for the Partial state. */
  private static final int DEVICE_INITIATED_POWER_MANAGEMENT = 0x03;

  boolean writeCache = true;
  boolean lookAhead = true;
  boolean requestsPartial;

  /** The only one that outlasts the power. */
  boolean powersUpInStandby;

  void powerOn() {
    writeCache = true;
    lookAhead = true;
    requestsPartial = false;
  }

  /** Returns false for a subcommand that the disk does not have. */
  boolean set(int subcommand, int count) {
    boolean enable = (subcommand & DISABLE) == 0;
    switch (subcommand) {
      case WRITE_CACHE, WRITE_CACHE | DISABLE -> writeCache = enable;
      case POWER_UP_IN_STANDBY, POWER_UP_IN_STANDBY | DISABLE -> powersUpInStandby = enable;
      case LOOK_AHEAD, NO_LOOK_AHEAD -> lookAhead = subcommand == LOOK_AHEAD;
      case SATA_FEATURE, SATA_FEATURE | DISABLE -> {
        if (count != DEVICE_INITIATED_POWER_MANAGEMENT) {
          return false;
        }
        requestsPartial = enable;
      }
      default -> {
        return subcommand == TRANSFER_MODE; // The modes make no difference on a serial link.
      }
    }
    return true;
  }
}
