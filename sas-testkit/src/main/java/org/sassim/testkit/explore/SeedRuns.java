package org.sassim.testkit.explore;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.sassim.testkit.support.Workers;

/**
 * The runs of an exploration. Runs start in order, so the first failures are the same on any number
 * of threads.
 */
final class SeedRuns {

  private final long count;
  private final int mostFailures;
  private final Consumer<String> progress;
  private final LongFunction<ScenarioRun.Outcome> runner;

  private final Map<Long, ScenarioRun.Outcome> failures = new ConcurrentSkipListMap<>();
  private final Map<Long, ScenarioRun.Outcome> uncounted = new HashMap<>();
  private final ExplorationReport report;
  private int failuresCounted;
  private final Stopwatch clock = Stopwatch.createStarted();

  SeedRuns(
      long count,
      int mostFailures,
      Consumer<String> progress,
      ExplorationReport report,
      LongFunction<ScenarioRun.Outcome> runner) {
    this.report = report;
    this.count = count;
    this.mostFailures = mostFailures;
    this.progress = progress;
    this.runner = runner;
  }

  List<ScenarioRun.Outcome> run(int threads) {
    new Workers(count, "seeds")
        .run(threads, () -> failures.size() < mostFailures, this::runOne, this::showProgress);
    return failures.values().stream().limit(mostFailures).toList();
  }

  private void runOne(long index) {
    ScenarioRun.Outcome outcome = runner.apply(index);
    if (outcome.failure() != null) {
      failures.put(index, outcome);
    }
    count(index, outcome);
  }

  /** In order, and up to the last failure, so that the report is the same on any threads. */
  private synchronized void count(long index, ScenarioRun.Outcome outcome) {
    uncounted.put(index, outcome);
    while (failuresCounted < mostFailures && uncounted.containsKey(report.seeds())) {
      ScenarioRun.Outcome due = requireNonNull(uncounted.remove(report.seeds()));
      report.add(due.met());
      failuresCounted += due.failure() == null ? 0 : 1;
    }
  }

  private void showProgress(long done) {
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
