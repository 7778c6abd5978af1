package org.sassim.smp;

import java.util.Arrays;
import java.util.Optional;

/** Which phys DISCOVER LIST returns (table 290). */
public enum PhyFilter {
  /** Every phy, vacant ones too. */
  ALL(0),
  /** Those attached to an expander. */
  EXPANDERS(1),
  /** Those attached to any device. */
  ATTACHED(2);

  private final int code;

  PhyFilter(int code) {
    this.code = code;
  }

  /** The constant with this code, unless the code is reserved. */
  public static Optional<PhyFilter> ofCode(int code) {
    return Arrays.stream(values()).filter(each -> each.code == code).findFirst();
  }

  /** The value of a PHY FILTER field. */
  public int code() {
    return code;
  }
}
