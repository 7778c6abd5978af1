package org.sassim.phy;

import java.util.Arrays;
import java.util.Optional;

/** The rate that a phy negotiated, or why it has none: SP's ResetStatus as DISCOVER shows it. */
public enum NegotiatedRate {
  UNKNOWN(0x0),
  DISABLED(0x1),
  PHY_RESET_PROBLEM(0x2),
  SPINUP_HOLD(0x3),
  PORT_SELECTOR(0x4),
  RESET_IN_PROGRESS(0x5),
  UNSUPPORTED_PHY_ATTACHED(0x6),
  G1(0x8),
  G2(0x9),
  G3(0xA);

  private final int code;

  NegotiatedRate(int code) {
    this.code = code;
  }

  /** The status of a link that runs at this rate. */
  public static NegotiatedRate of(LinkRate rate) {
    return switch (rate) {
      case G1 -> G1;
      case G2 -> G2;
      case G3 -> G3;
    };
  }

  /** The status with this code, unless the code is reserved. */
  public static Optional<NegotiatedRate> ofCode(int code) {
    return Arrays.stream(values()).filter(status -> status.code == code).findFirst();
  }

  /** The value of a NEGOTIATED PHYSICAL LINK RATE or NEGOTIATED LOGICAL LINK RATE field. */
  public int code() {
    return code;
  }

  /** The link rate, if the link is up. */
  public Optional<LinkRate> linkRate() {
    return LinkRate.ofCode(code);
  }
}
