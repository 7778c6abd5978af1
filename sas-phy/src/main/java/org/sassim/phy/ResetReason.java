package org.sassim.phy;

import java.util.Arrays;
import java.util.Optional;

/** Why a phy ran its last link reset sequence: the REASON field of table 134. */
public enum ResetReason {
  UNKNOWN(0x0),
  POWER_ON(0x1),
  HARD_RESET(0x2),
  LINK_RESET(0x3),
  LOSS_OF_DWORD_SYNC(0x4),
  MUX_MIXUP(0x5),
  I_T_NEXUS_LOSS(0x6),
  BREAK_TIMEOUT(0x7),
  PHY_TEST_STOPPED(0x8),
  REDUCED_FUNCTIONALITY(0x9);

  private final int code;

  ResetReason(int code) {
    this.code = code;
  }

  /** The reason with this code, unless the code is reserved. */
  public static Optional<ResetReason> ofCode(int code) {
    return Arrays.stream(values()).filter(reason -> reason.code == code).findFirst();
  }

  /** The value of a REASON field. */
  public int code() {
    return code;
  }
}
