package org.sassim.testkit.output;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** The one definition of a percentile, for the reports of traces and of loads. */
public final class NearestRank {
  private NearestRank() {}

  /** The place, from 1, of a percentile among so many sorted values; 0 for the percentile 0. */
  public static long of(double percent, long values) {
    // In decimal, since 99.9 * 1,000 / 100 is above 999 in binary.
    return BigDecimal.valueOf(percent)
        .multiply(BigDecimal.valueOf(values, 2))
        .setScale(0, RoundingMode.CEILING)
        .longValue();
  }
}
