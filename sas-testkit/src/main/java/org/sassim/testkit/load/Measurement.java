package org.sassim.testkit.load;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.LongMath;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Failure;
import org.sassim.testkit.plot.Units;

/**
 * What the commands of a run came to. It holds names and counts alone, so a report keeps no domain
 * alive. All times are in nanoseconds of the domain's clock.
 */
final class Measurement {
  private static final int USUAL_INTERVALS = 50;
  private static final int MOST_INTERVALS = 10_000;

  /** The counts of one {@link Flow}. The disk of a port is its device. */
  record Account(String load, String host, String target, String disk, Tally reads, Tally writes) {
    Stream<Tally> tallies() {
      return Stream.of(reads, writes);
    }
  }

  /** How many commands went wrong in one way, and the message of the first. */
  record Trouble(long count, String first) {
    Trouble plus(Trouble later) {
      return new Trouble(count + later.count, first);
    }
  }

  final long start;
  final long end;
  final long interval;
  final List<Account> accounts = new ArrayList<>();
  final List<Tally> intervals;
  final Map<Failure.Kind, Trouble> failures = new EnumMap<>(Failure.Kind.class);
  @Nullable Trouble wrongReads;
  long backlog;

  /** With an interval of zero, the length chooses it. */
  Measurement(long start, long length, long wantedInterval) {
    this.start = start;
    end = start + length;
    interval =
        wantedInterval > 0
            ? wantedInterval
            : LongMath.divide(length, USUAL_INTERVALS, RoundingMode.CEILING);
    long count = LongMath.divide(length, interval, RoundingMode.CEILING);
    checkArgument(
        count <= MOST_INTERVALS,
        "a run of %s has %s intervals of %s, and a report holds 10,000; choose a longer interval",
        Units.time(Duration.ofNanos(length)),
        count,
        Units.time(Duration.ofNanos(interval)));
    intervals = Stream.generate(Tally::new).limit(count).toList();
  }

  Account open(String load, Job.Pair pair) {
    Account account =
        new Account(
            load,
            pair.host().name(),
            pair.target().toString(),
            Region.deviceOf(pair.target()).toString(),
            new Tally(),
            new Tally());
    accounts.add(account);
    return account;
  }

  /** A command that ends after the run adds only its latency, so that no stall stays hidden. */
  void succeeded(Account account, boolean isWrite, int bytes, long arrival, long now) {
    count(
        isWrite ? account.writes : account.reads,
        now,
        tally -> {
          tally.addLatency(now - arrival);
          if (now < end) {
            tally.commands++;
            tally.bytes += bytes;
          }
        });
  }

  void failed(Account account, boolean isWrite, long now, Failure.Kind kind, String message) {
    if (now >= start) {
      failures.merge(kind, new Trouble(1, message), Trouble::plus);
      count(isWrite ? account.writes : account.reads, now, tally -> tally.errors++);
    }
  }

  /** Wrong data counts in the warm-up too. */
  void readWrongly(Account account, long now, String message) {
    Trouble one = new Trouble(1, message);
    wrongReads = wrongReads == null ? one : wrongReads.plus(one);
    count(account.reads, Math.max(now, start), tally -> tally.errors++);
  }

  private void count(Tally own, long now, Consumer<Tally> entry) {
    if (now >= start) {
      entry.accept(own);
      if (now < end) {
        entry.accept(intervals.get((int) ((now - start) / interval)));
      }
    }
  }
}
