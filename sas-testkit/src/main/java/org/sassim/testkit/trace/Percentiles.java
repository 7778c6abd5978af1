package org.sassim.testkit.trace;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import java.util.Locale;
import java.util.stream.LongStream;
import org.sassim.testkit.output.NearestRank;

/** How some times were spread. Each percentile is one of the times, by nearest rank. Immutable. */
public final class Percentiles {
  private final long[] sortedNanos;

  Percentiles(LongStream nanos) {
    sortedNanos = nanos.sorted().toArray();
  }

  /** How many times there are. */
  public int count() {
    return sortedNanos.length;
  }

  /**
   * The least time that this share of the times, from 0 to 100, does not exceed.
   *
   * @throws IllegalStateException if there are no times
   */
  public Duration percentile(double percent) {
    checkArgument(percent >= 0 && percent <= 100, "a percentile is from 0 to 100, not %s", percent);
    checkState(count() > 0, "nothing was measured, so there is no percentile");
    int rank = (int) NearestRank.of(percent, count());
    return Duration.ofNanos(sortedNanos[Math.max(rank, 1) - 1]);
  }

  @Override
  public String toString() {
    return count() == 0
        ? "no times"
        : String.format(
            Locale.ROOT,
            "%d times, median %s, longest %s",
            count(),
            Wording.time(percentile(50)),
            Wording.time(percentile(100)));
  }
}
