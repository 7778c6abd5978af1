package org.sassim.phy.kernel;

import static com.google.common.base.Preconditions.checkArgument;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import org.sassim.phy.LinkRate;

/** Simulated time: a count of 1/6 ns, one bit at 6 Gbps, so that no time of the standard rounds. */
public final class Ticks {
  public static final long NANOSECOND = 6;
  public static final long MICROSECOND = 1_000 * NANOSECOND;
  public static final long MILLISECOND = 1_000 * MICROSECOND;
  public static final long SECOND = 1_000 * MILLISECOND;

  /** The OOB interval (table 87). */
  public static final long OOBI = 4;

  /** Ten years. */
  private static final Duration LONGEST = Duration.ofDays(3_650);

  /** Where the clock stops: after 38 years, so that the longest duration still fits behind it. */
  static final long END_OF_TIME = Duration.ofDays(38 * 365).toSeconds() * SECOND;

  private Ticks() {}

  /** The time of one dword. */
  public static int perDword(LinkRate rate) {
    return switch (rate) {
      case G1 -> 160;
      case G2 -> 80;
      case G3 -> 40;
    };
  }

  /** The first dword period that begins at or after a time, counted from time zero. */
  public static long firstPeriodFrom(long time, int period) {
    // Every period is five ticks times a power of two, and dividing by a constant is much faster.
    return ((time + period - 1) / 5) >> Integer.numberOfTrailingZeros(period);
  }

  /** Converts a user's duration. */
  public static long of(Duration duration) {
    checkArgument(
        !duration.isNegative() && duration.compareTo(LONGEST) <= 0,
        "a simulated duration must be between zero and ten years, but is %s",
        duration);
    return duration.toNanos() * NANOSECOND;
  }

  /** Converts for users, rounding down to the nanosecond. */
  public static Duration toDuration(long ticks) {
    return Duration.ofNanos(ticks / NANOSECOND);
  }

  /** Such as {@code 1827.693 us}. */
  public static String format(long ticks) {
    long nanos = ticks / NANOSECOND;
    return String.format(Locale.ROOT, "%d.%03d us", nanos / 1_000, nanos % 1_000);
  }

  /** Such as {@code 30 s} or {@code 0.25 s}. */
  public static String inSeconds(long ticks) {
    return BigDecimal.valueOf(ticks / NANOSECOND, 9).stripTrailingZeros().toPlainString() + " s";
  }
}
