package org.sassim.smp;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** Which phys DISCOVER LIST returns (table 290). */
public enum PhyFilter {
  /** Every phy, vacant ones too. */
  ALL(0),
  /** Those attached to an expander. */
  EXPANDERS(1),
  /** Those attached to any device. */
  ATTACHED(2);

  private static final ByCode<PhyFilter> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  PhyFilter(int code) {
    this.code = code;
  }

  /** The constant with this code, unless the code is reserved. */
  public static Optional<PhyFilter> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of a PHY FILTER field. */
  public int code() {
    return code;
  }
}
