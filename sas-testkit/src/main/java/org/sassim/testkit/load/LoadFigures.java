package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import java.time.Duration;
import org.sassim.testkit.plot.Units;

/**
 * What some commands of a load came to: all, or those of one host, one disk or one interval. Times
 * are simulated. Immutable.
 */
public sealed class LoadFigures permits LoadReport {
  private final Tally tally;
  private final Duration start;
  private final Duration duration;

  LoadFigures(Tally tally, Duration start, Duration duration) {
    this.tally = tally;
    this.start = start;
    this.duration = duration;
  }

  /** When the time of these figures began, counted from the end of the warm-up. */
  public Duration start() {
    return start;
  }

  /** The time over which they were measured. */
  public Duration duration() {
    return duration;
  }

  /** The commands that ended well in that time. */
  public long commands() {
    return tally.commands;
  }

  /** Those {@link #commands} a second. */
  public double iops() {
    return tally.commands * 1e9 / duration.toNanos();
  }

  /** Their data a second. A megabyte is 10^6 bytes. */
  public double megabytesPerSecond() {
    return tally.bytes * 1e3 / duration.toNanos();
  }

  /**
   * The commands that failed after the driver's retries, or read wrong data. Those that were
   * outstanding at the end of the run count too, though in no interval.
   */
  public long errors() {
    return tally.errors;
  }

  /**
   * The time from a command's arrival to its good end that a share of the commands, from 0 to 100,
   * does not exceed. It is within 1%, and exact at 0 and 100. Commands that were outstanding at the
   * end of the run count too, though in no interval.
   *
   * @throws IllegalStateException if no command ended well
   */
  public Duration latency(double percentile) {
    checkArgument(
        percentile >= 0 && percentile <= 100, "a percentile is from 0 to 100, not %s", percentile);
    checkLatencies();
    return Duration.ofNanos(tally.percentile(percentile));
  }

  /**
   * The mean of the times of {@link #latency}.
   *
   * @throws IllegalStateException if no command ended well
   */
  public Duration meanLatency() {
    checkLatencies();
    return Duration.ofNanos(tally.mean());
  }

  /** The main figures, on one line. */
  @Override
  public String toString() {
    return summary();
  }

  final String summary() {
    return "%s MB/s, %s IOPS%s, %s %s"
        .formatted(
            Units.number(megabytesPerSecond()),
            Units.number(iops()),
            hasLatencies()
                ? ", latency %s (p99 %s)"
                    .formatted(Units.time(latency(50)), Units.time(latency(99)))
                : "",
            Units.number((double) errors()),
            errors() == 1 ? "error" : "errors");
  }

  final boolean hasLatencies() {
    return tally.hasLatencies();
  }

  private void checkLatencies() {
    checkState(hasLatencies(), "no command ended well, so there is no latency");
  }
}
