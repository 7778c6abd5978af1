package org.sassim.testkit.load;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sassim.testkit.plot.Chart;

/** The figures that tables and plots show. Where there is none, the value is NaN. */
enum Metric {
  THROUGHPUT("MB/s", "Throughput (MB/s)", LoadFigures::megabytesPerSecond),
  IOPS("IOPS", "Commands a second (IOPS)", LoadFigures::iops),
  MEAN("mean ms", "Mean latency (ms)", millis(LoadFigures::meanLatency)),
  MEDIAN("p50 ms", "Median latency (ms)", millis(figures -> figures.latency(50))),
  P99("p99 ms", "99th percentile of latency (ms)", millis(figures -> figures.latency(99))),
  LONGEST("max ms", "Longest latency (ms)", millis(figures -> figures.latency(100))),
  ERRORS("errors", "Errors in each interval", figures -> (double) figures.errors());

  final String heading;
  final String title;

  @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
  private final ToDoubleFunction<LoadFigures> value;

  Metric(String heading, String title, ToDoubleFunction<LoadFigures> value) {
    this.heading = heading;
    this.title = title;
    this.value = value;
  }

  static List<String> headings() {
    return Stream.of(values()).map(metric -> metric.heading).toList();
  }

  static List<Double> all(LoadFigures figures) {
    return Stream.of(values()).map(metric -> metric.of(figures)).toList();
  }

  double of(LoadFigures figures) {
    return value.applyAsDouble(figures);
  }

  /** Over time, only latencies get a logarithmic scale: throughput may fall to zero. */
  private boolean isLatency() {
    return heading.endsWith(" ms");
  }

  /** A line for each report, with a point in the middle of each interval. */
  Chart overTime(Map<String, LoadReport> reports) {
    long longest =
        reports.values().stream().mapToLong(each -> each.duration().toNanos()).max().orElse(0);
    boolean inSeconds = longest >= 2e9;
    double unit = inSeconds ? 1e9 : 1e6;
    List<Chart.Series> lines = new ArrayList<>();
    Set<Chart.Mark> marks = new LinkedHashSet<>();
    reports.forEach(
        (name, report) -> {
          List<Chart.Sample> samples = new ArrayList<>();
          for (LoadFigures step : report.overTime()) {
            Duration middle = step.start().plus(step.duration().dividedBy(2));
            samples.add(new Chart.Sample(middle.toNanos() / unit, of(step)));
          }
          lines.add(new Chart.Series(name, samples));
          report.marks.forEach(
              (time, label) -> marks.add(new Chart.Mark(time.toNanos() / unit, label)));
        });
    String across = inSeconds ? "Time (s)" : "Time (ms)";
    return new Chart(
        title, across, List.of(), lines, List.copyOf(marks), longest / unit, isLatency());
  }

  private static ToDoubleFunction<LoadFigures> millis(Function<LoadFigures, Duration> latency) {
    return figures -> figures.hasLatencies() ? latency.apply(figures).toNanos() / 1e6 : Double.NaN;
  }
}
