package org.sassim.phy;

import com.google.common.collect.ImmutableList;
import java.util.Optional;

/** A physical link rate, logical link rate or connection rate, slowest first. */
public enum LinkRate {
  /** 1.5 Gbps. */
  G1(0x8, "1.5 Gbps"),
  /** 3 Gbps. */
  G2(0x9, "3 Gbps"),
  /** 6 Gbps. */
  G3(0xA, "6 Gbps");

  private static final ImmutableList<LinkRate> ALL = ImmutableList.copyOf(values());

  private final int code;
  private final String label;

  LinkRate(int code, String label) {
    this.code = code;
    this.label = label;
  }

  /** The rate with this code of table 138, if SAS-2 has one. */
  public static Optional<LinkRate> ofCode(int code) {
    int index = code - G1.code;
    return index >= 0 && index < ALL.size() ? Optional.of(ALL.get(index)) : Optional.empty();
  }

  /** The value that stands for this rate in frames (table 138). */
  public int code() {
    return code;
  }

  /** Whether this rate is above the other. */
  public boolean isFasterThan(LinkRate other) {
    return code > other.code;
  }

  @Override
  public String toString() {
    return label;
  }
}
