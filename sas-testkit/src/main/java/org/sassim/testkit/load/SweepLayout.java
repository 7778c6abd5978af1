package org.sassim.testkit.load;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sassim.testkit.plot.Chart;
import org.sassim.testkit.plot.Page;
import org.sassim.testkit.plot.Table;
import org.sassim.testkit.plot.Units;

/** Lays the rows of a sweep out as text, as CSV and as a page. */
final class SweepLayout {
  /** More groups of plots than this for one parameter would bury the page. */
  private static final int MOST_GROUPS = 12;

  private static final ImmutableList<Metric> PLOTTED =
      ImmutableList.of(Metric.THROUGHPUT, Metric.IOPS, Metric.MEDIAN, Metric.P99);

  /** What is plotted against the parameters. */
  private record Figure(String title, ToDoubleFunction<SweepTable.Row> value) {}

  private final List<Parameter> parameters;
  private final List<SweepTable.Row> rows;

  /** The name of the number that was measured; none if loads ran. */
  private final @Nullable String figure;

  SweepLayout(List<Parameter> parameters, @Nullable String figure, List<SweepTable.Row> rows) {
    this.parameters = parameters;
    this.figure = figure;
    this.rows = rows;
  }

  String text() {
    Table table = table(/* inFull= */ false, /* forPrograms= */ false);
    return rows.stream()
        .filter(row -> row.failure().isPresent())
        .map(row -> "\n" + Units.oneLine(row.toString()))
        .collect(joining("", table.toString(), ""));
  }

  String csv() {
    return table(/* inFull= */ true, /* forPrograms= */ true).toCsv();
  }

  String html(String title) {
    Page page = new Page(title);
    List<SweepTable.Row> good = rows.stream().filter(row -> row.failure().isEmpty()).toList();
    if (figure == null) {
      List<String> loads = good.stream().map(row -> row.report().load).distinct().toList();
      page.paragraph(
          loads.get(0)
              + (loads.size() == 1 ? "" : ", and %s other loads".formatted(loads.size() - 1)));
    }
    if (good.size() < rows.size()) {
      page.paragraph(
          "%s of %s points failed, and are missing from the plots. The table says why."
              .formatted(rows.size() - good.size(), rows.size()));
    }
    List<Parameter> varied = parameters.stream().filter(each -> each.values().size() > 1).toList();
    for (Parameter parameter : varied.isEmpty() ? parameters.subList(0, 1) : varied) {
      page.section("By " + parameter.name());
      List<String> others =
          varied.stream().filter(other -> !other.equals(parameter)).map(Parameter::name).toList();
      addGroups(
          page,
          others,
          lines -> figures().map(figure -> against(parameter, figure, lines)).toList());
    }
    if (figure == null) {
      page.section("Over time");
      addGroups(page, Lists.transform(varied, Parameter::name), SweepLayout::overTime);
    }
    page.section("Table");
    page.table(table(/* inFull= */ true, /* forPrograms= */ false));
    return page.toString();
  }

  /**
   * Plots a line for each combination of some parameters. If those are too many for one plot, each
   * combination of the first parameters gets plots of its own.
   */
  private void addGroups(
      Page page,
      List<String> names,
      Function<ListMultimap<String, SweepTable.Row>, List<Chart>> charts) {
    int split = 0;
    while (split < names.size() - 1
        && group(rows, names.subList(split, names.size())).keySet().size() > Chart.MOST_SERIES) {
      split++;
    }
    int groups = 0;
    ListMultimap<String, SweepTable.Row> outer = group(rows, names.subList(0, split));
    for (String caption : outer.keySet()) {
      ListMultimap<String, SweepTable.Row> lines =
          group(outer.get(caption), names.subList(split, names.size()));
      for (List<String> some : Iterables.partition(lines.keySet(), Chart.MOST_SERIES)) {
        if (++groups > MOST_GROUPS) {
          page.paragraph("The other combinations are only in the table.");
          return;
        }
        page.caption(caption);
        page.charts(charts.apply(Multimaps.filterKeys(lines, Set.copyOf(some)::contains)));
      }
    }
  }

  private static ListMultimap<String, SweepTable.Row> group(
      List<SweepTable.Row> rows, List<String> names) {
    return Multimaps.index(rows, row -> row.point().describe(names));
  }

  private Stream<Figure> figures() {
    return figure != null
        ? Stream.of(new Figure(figure, SweepTable.Row::value))
        : PLOTTED.stream().map(each -> new Figure(each.title, row -> each.of(row.report())));
  }

  private static Chart against(
      Parameter parameter, Figure figure, ListMultimap<String, SweepTable.Row> lines) {
    // Two values make no curve.
    boolean onScale = parameter.hasScale() && parameter.values().size() > 2;
    List<Chart.Series> series = new ArrayList<>();
    for (String name : lines.keySet()) {
      List<Chart.Sample> samples = new ArrayList<>();
      for (SweepTable.Row row : lines.get(name)) {
        Parameter.Value value = requireNonNull(row.point().values.get(parameter.name()));
        samples.add(
            new Chart.Sample(
                onScale ? value.position() : parameter.values().indexOf(value),
                row.failure().isPresent() ? Double.NaN : figure.value.applyAsDouble(row)));
      }
      samples.sort(Comparator.comparingDouble(Chart.Sample::x));
      series.add(new Chart.Series(name, samples));
    }
    return new Chart(
        figure.title,
        parameter.name() + (onScale && parameter.isTime() ? " (ms)" : ""),
        onScale ? List.of() : Lists.transform(parameter.values(), Parameter.Value::label),
        series,
        List.of(),
        0,
        /* maySpanDecades= */ true);
  }

  private static List<Chart> overTime(ListMultimap<String, SweepTable.Row> lines) {
    Map<String, LoadReport> reports = new LinkedHashMap<>();
    lines.forEach(
        (name, row) -> {
          if (row.failure().isEmpty()) {
            reports.put(name, row.report());
          }
        });
    return List.of(Metric.THROUGHPUT.overTime(reports), Metric.P99.overTime(reports));
  }

  private Table table(boolean inFull, boolean forPrograms) {
    List<String> figures = figure == null ? Metric.headings() : List.of(figure);
    List<String> notes = new ArrayList<>();
    if (figure == null) {
      notes.addAll(inFull ? List.of("fairness", "bottleneck") : List.of("bottleneck"));
    }
    boolean hasFailures = inFull && rows.stream().anyMatch(row -> row.failure().isPresent());
    Table table =
        new Table(
            Lists.transform(
                parameters, each -> each.name() + (forPrograms && isTime(each) ? " ms" : "")),
            figures,
            notes,
            hasFailures ? List.of("failure") : List.of());
    for (SweepTable.Row row : rows) {
      List<Object> cells = new ArrayList<>();
      for (Parameter parameter : parameters) {
        Parameter.Value value = requireNonNull(row.point().values.get(parameter.name()));
        if (!parameter.hasScale() || (parameter.isTime() && !forPrograms)) {
          cells.add(value.label());
        } else {
          cells.add(
              new BigDecimal(parameter.isTime() ? Units.exact(value.position()) : value.label()));
        }
      }
      if (row.failure().isPresent()) {
        cells.addAll(Collections.nCopies(figures.size(), Double.NaN));
        notes.forEach(note -> cells.add(inFull ? "" : "failed"));
      } else if (figure != null) {
        cells.add(row.value());
      } else {
        LoadReport report = row.report();
        cells.addAll(Metric.all(report));
        cells.addAll(
            inFull
                ? List.of(report.fairness(), report.diagnosis.text())
                : List.of(Ascii.toLowerCase(report.bottleneck().name())));
      }
      table.add(
          cells, hasFailures ? List.of(row.failure().map(Object::toString).orElse("")) : List.of());
    }
    return table;
  }

  private static boolean isTime(Parameter parameter) {
    return parameter.hasScale() && parameter.isTime();
  }
}
