package org.sassim.testkit.load;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sassim.testkit.output.NearestRank;

/**
 * Counts of commands, and a histogram of their latencies in nanoseconds. Each doubling of latency
 * has 64 buckets, so the middle of one is within 0.8% of all that it holds, and the size is
 * bounded.
 */
final class Tally {
  private static final int BUCKET_BITS = 6;
  private static final int BUCKETS = 1 << BUCKET_BITS;
  private static final long[] NO_ROW = {};

  long commands;
  long bytes;
  long errors;

  /** By doubling, and made when first needed. Row 0 has the times below 64, each exactly. */
  private long[][] rows = {};

  private long latencies;
  private double sum;
  private long shortest = Long.MAX_VALUE;
  private long longest;

  static Tally sum(Stream<Tally> parts) {
    Tally total = new Tally();
    parts.forEachOrdered(total::add);
    return total;
  }

  void addLatency(long nanos) {
    int row = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(nanos) - BUCKET_BITS);
    row(row)[(int) (nanos >> Math.max(0, row - 1)) & (BUCKETS - 1)]++;
    latencies++;
    sum += (double) nanos;
    shortest = Math.min(shortest, nanos);
    longest = Math.max(longest, nanos);
  }

  boolean hasLatencies() {
    return latencies > 0;
  }

  long mean() {
    return Math.round(sum / latencies);
  }

  /** By nearest rank. The shortest and the longest are exact. */
  long percentile(double percent) {
    long rank = NearestRank.of(percent, latencies);
    if (rank <= 1 || rank >= latencies) {
      return rank <= 1 ? shortest : longest;
    }
    for (int row = 0; ; row++) {
      for (int bucket = 0; bucket < rows[row].length; bucket++) {
        rank -= rows[row][bucket];
        if (rank <= 0) {
          long width = 1L << Math.max(0, row - 1);
          long middle = (row == 0 ? bucket : BUCKETS + bucket) * width + width / 2;
          return Math.max(shortest, Math.min(middle, longest));
        }
      }
    }
  }

  private void add(Tally other) {
    commands += other.commands;
    bytes += other.bytes;
    errors += other.errors;
    latencies += other.latencies;
    sum += other.sum;
    shortest = Math.min(shortest, other.shortest);
    longest = Math.max(longest, other.longest);
    for (int row = 0; row < other.rows.length; row++) {
      for (int bucket = 0; bucket < other.rows[row].length; bucket++) {
        row(row)[bucket] += other.rows[row][bucket];
      }
    }
  }

  private long[] row(int row) {
    if (row >= rows.length) {
      int before = rows.length;
      rows = Arrays.copyOf(rows, row + 1);
      Arrays.fill(rows, before, rows.length, NO_ROW);
    }
    if (rows[row].length == 0) {
      rows[row] = new long[BUCKETS];
    }
    return rows[row];
  }
}
