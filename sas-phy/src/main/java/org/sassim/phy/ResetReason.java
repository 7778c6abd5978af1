package org.sassim.phy;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** Why a phy ran its last link reset sequence: the REASON field of table 134. */
public enum ResetReason {
  /** 0h: no reason is given. */
  UNKNOWN(0x0),
  /** 1h: the device got power. */
  POWER_ON(0x1),
  /** 2h: the port sent or received HARD_RESET. */
  HARD_RESET(0x2),
  /** 3h: management asked for a link reset. */
  LINK_RESET(0x3),
  /** 4h: the receiver lost dword synchronization. */
  LOSS_OF_DWORD_SYNC(0x4),
  /** 5h: a MUX came in the wrong logical link. */
  MUX_MIXUP(0x5),
  /** 6h: the I_T nexus loss timer of a bridge expired. */
  I_T_NEXUS_LOSS(0x6),
  /** 7h: a BREAK got no reply. */
  BREAK_TIMEOUT(0x7),
  /** 8h: a phy test function ended. */
  PHY_TEST_STOPPED(0x8),
  /** 9h: an expander ended its reduced functionality. */
  REDUCED_FUNCTIONALITY(0x9);

  private static final ByCode<ResetReason> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  ResetReason(int code) {
    this.code = code;
  }

  /** The reason with this code, unless the code is reserved. */
  public static Optional<ResetReason> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of a REASON field. */
  public int code() {
    return code;
  }
}
