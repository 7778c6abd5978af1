package org.sassim.phy;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** The rate that a phy negotiated, or why it has none: SP's ResetStatus as DISCOVER shows it. */
public enum NegotiatedRate {
  /** 0h: the phy is enabled, but has no link. */
  UNKNOWN(0x0),
  /** 1h: the phy is disabled. */
  DISABLED(0x1),
  /** 2h: speed negotiation failed at a rate that both phys support. */
  PHY_RESET_PROBLEM(0x2),
  /** 3h: a SATA device waits for a reset before it may spin up. */
  SPINUP_HOLD(0x3),
  /** 4h: a SATA port selector answered, and this is not its active side. */
  PORT_SELECTOR(0x4),
  /** 5h: a link reset or hard reset that was asked for is under way. */
  RESET_IN_PROGRESS(0x5),
  /** 6h: the phys have no setting in common. */
  UNSUPPORTED_PHY_ATTACHED(0x6),
  /** 8h: a link of 1.5 Gbps. */
  G1(0x8),
  /** 9h: a link of 3 Gbps. */
  G2(0x9),
  /** Ah: a link of 6 Gbps. */
  G3(0xA);

  private static final ByCode<NegotiatedRate> BY_CODE = new ByCode<>(values(), each -> each.code);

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
    return BY_CODE.find(code);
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
