package org.sassim.testkit.explore;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * Shares runs among threads. Runs start in order, so the first failures are the same on any number
 * of them.
 */
final class Sweep {
  private static final long SECONDS_BETWEEN_LINES = 2;

  private final long count;
  private final int mostFailures;
  private final Consumer<String> progress;
  private final LongFunction<Run.Outcome> runner;
  private final AtomicLong next = new AtomicLong();
  private final AtomicLong finished = new AtomicLong();
  private final Map<Long, Run.Outcome> failures = new ConcurrentSkipListMap<>();
  private final Map<Long, Run.Outcome> uncounted = new HashMap<>();
  private final ExplorationReport report;
  private int failuresCounted;
  private final Stopwatch clock = Stopwatch.createStarted();

  Sweep(
      long count,
      int mostFailures,
      Consumer<String> progress,
      ExplorationReport report,
      LongFunction<Run.Outcome> runner) {
    this.report = report;
    this.count = count;
    this.mostFailures = mostFailures;
    this.progress = progress;
    this.runner = runner;
  }

  List<Run.Outcome> run(int threads) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<Void>> workers =
          Stream.generate(() -> CompletableFuture.runAsync(this::work, pool))
              .limit(threads)
              .toList();
      pool.shutdown();
      while (!pool.awaitTermination(SECONDS_BETWEEN_LINES, TimeUnit.SECONDS)) {
        showProgress();
      }
      workers.forEach(CompletableFuture::join);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(
          "interrupted after " + finished + " of " + count + " seeds", e);
    } finally {
      pool.shutdownNow();
    }
    showProgress();
    return failures.values().stream().limit(mostFailures).toList();
  }

  private void work() {
    while (failures.size() < mostFailures && !Thread.currentThread().isInterrupted()) {
      long index = next.getAndIncrement();
      if (index >= count) {
        return;
      }
      Run.Outcome outcome = runner.apply(index);
      if (outcome.failure() != null) {
        failures.put(index, outcome);
      }
      count(index, outcome);
      finished.incrementAndGet();
    }
  }

  /** In order, and up to the last failure, so that the report is the same on any threads. */
  private synchronized void count(long index, Run.Outcome outcome) {
    uncounted.put(index, outcome);
    while (failuresCounted < mostFailures && uncounted.containsKey(report.seeds())) {
      Run.Outcome due = requireNonNull(uncounted.remove(report.seeds()));
      report.add(due.met());
      failuresCounted += due.failure() == null ? 0 : 1;
    }
  }

  private void showProgress() {
    long done = finished.get();
    double seconds = clock.elapsed(TimeUnit.MICROSECONDS) / 1e6;
    progress.accept(
        String.format(
            Locale.ROOT,
            "explored %,d of %,d seeds, %,d failed, %,.0f a second",
            done,
            count,
            failures.size(),
            done / seconds));
  }
}
