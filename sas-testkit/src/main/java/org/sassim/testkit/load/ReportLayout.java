package org.sassim.testkit.load;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.sassim.testkit.plot.Page;
import org.sassim.testkit.plot.Table;
import org.sassim.testkit.plot.Units;

/** Lays a {@link LoadReport} out as text, as CSV and as a page. */
final class ReportLayout {
  private final LoadReport report;

  ReportLayout(LoadReport report) {
    this.report = report;
  }

  /** With at most so many hosts, disks and links each. */
  String text(int most) {
    List<String> parts = new ArrayList<>();
    parts.add(Units.oneLine(heading()));
    parts.add(figures(most).toString());
    Table links = links(most);
    if (!links.isEmpty()) {
      parts.add(links.toString());
    }
    parts.add(findings().stream().map(Units::oneLine).collect(joining("\n")));
    return String.join("\n\n", parts);
  }

  String csv() {
    Table table = new Table("of", "name", "from ms", Metric.headings(), "use");
    BiConsumer<String, Map<String, LoadFigures>> rows =
        (kind, all) -> all.forEach((name, each) -> table.add(kind, name, "", Metric.all(each), ""));
    rows.accept("all", Map.of("total", report));
    rows.accept("all", ImmutableMap.of("reads", report.reads(), "writes", report.writes()));
    rows.accept("load", report.byLoad());
    rows.accept("host", report.byHost());
    rows.accept("disk", report.byDisk());
    for (LoadFigures step : report.overTime()) {
      table.add("interval", "", step.start().toNanos() / 1e6, Metric.all(step), "");
    }
    List<String> blanks = Collections.nCopies(Metric.values().length, "");
    report.linkUse().forEach((name, use) -> table.add("link", name, "", blanks, use));
    return table.toCsv();
  }

  String html(String title) {
    Page page = new Page(title);
    page.paragraph(heading());
    page.paragraph(report.summary() + ".");
    findings().forEach(page::paragraph);
    page.section("Over time");
    page.charts(
        Stream.of(Metric.THROUGHPUT, Metric.IOPS, Metric.MEDIAN, Metric.P99, Metric.ERRORS)
            .filter(metric -> metric != Metric.ERRORS || report.errors() > 0)
            .map(metric -> metric.overTime(Map.of("", report)))
            .toList());
    page.section("Figures");
    page.table(figures(Integer.MAX_VALUE));
    page.section("Links in use");
    page.table(links(Integer.MAX_VALUE));
    return page.toString();
  }

  private String heading() {
    return "%s: %s%s"
        .formatted(
            report.load,
            Units.time(report.duration()),
            report.warmUp.isZero() ? "" : " after a warm-up of " + Units.time(report.warmUp));
  }

  private Table figures(int most) {
    Table table = new Table("", Metric.headings());
    table.add("total", Metric.all(report));
    if (report.reads().hasLatencies() && report.writes().hasLatencies()) {
      table.add("reads", Metric.all(report.reads()));
      table.add("writes", Metric.all(report.writes()));
    }
    addParts(table, report.byLoad(), "loads", most);
    addParts(table, report.byHost(), "hosts", most);
    addParts(table, report.byDisk(), "disks", most);
    return table;
  }

  private static void addParts(Table table, Map<String, LoadFigures> all, String plural, int most) {
    if (all.size() > most) {
      Comparator<Map.Entry<String, LoadFigures>> bySpeed =
          Comparator.comparingDouble(entry -> entry.getValue().megabytesPerSecond());
      Map.Entry<String, LoadFigures> fastest = Collections.max(all.entrySet(), bySpeed);
      Map.Entry<String, LoadFigures> slowest = Collections.min(all.entrySet(), bySpeed);
      String among = " of " + all.size() + " " + plural + ": ";
      table.add("fastest" + among + fastest.getKey(), Metric.all(fastest.getValue()));
      table.add("slowest" + among + slowest.getKey(), Metric.all(slowest.getValue()));
    } else if (all.size() > 1) {
      all.forEach((name, figures) -> table.add(name, Metric.all(figures)));
    }
  }

  private Table links(int most) {
    Map<String, Double> all = Maps.filterValues(report.linkUse(), use -> use > 0);
    Table table =
        new Table(
            all.size() > most ? "busiest of " + all.size() + " links in use" : "link", "use %");
    all.entrySet().stream()
        .limit(most)
        .forEach(link -> table.add(link.getKey(), Math.round(1000 * link.getValue()) / 10.0));
    return table;
  }

  private List<String> findings() {
    List<String> lines = new ArrayList<>();
    lines.add("Bottleneck: " + report.diagnosis.text() + ".");
    if (report.measurement.accounts.size() > 1) {
      lines.add(String.format(Locale.ROOT, "Fairness: %.3f.", report.fairness()));
    }
    if (report.hasLatencies()
        && report.backlog() == 0
        && report.meanLatency().multipliedBy(10).compareTo(report.duration()) > 0
        && report.meanLatency().compareTo(report.warmUp) > 0) {
      lines.add("The run is short for such latencies: add a warm-up, or run longer.");
    }
    if (report.backlog() > 0) {
      lines.add(
          "Backlog: %s commands had arrived and not begun.".formatted(count(report.backlog())));
    }
    report.measurement.failures.forEach(
        (kind, trouble) ->
            lines.add(
                "Failed as %s: %s. The first: %s"
                    .formatted(kind, count(trouble.count()), trouble.first())));
    Measurement.Trouble wrong = report.measurement.wrongReads;
    if (wrong != null) {
      lines.add(
          "WRONG DATA in %s reads. The first: %s".formatted(count(wrong.count()), wrong.first()));
    } else if (report.isVerified) {
      lines.add(
          report.reads().hasLatencies()
              ? "Verified: no read gave wrong data."
              : "Not verified yet: nothing was read.");
    }
    return lines;
  }

  private static String count(long number) {
    return Units.number((double) number);
  }
}
