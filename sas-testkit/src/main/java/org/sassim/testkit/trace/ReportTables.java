package org.sassim.testkit.trace;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Maps;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Phy;
import org.sassim.link.Protocol;

/** Lays a {@link RunReport} out, for text and for the viewer alike. */
final class ReportTables {
  private static final ImmutableList<String> SPREAD =
      ImmutableList.of("count", "min", "p50", "p90", "p99", "max");

  /** The first row is the heading. The first column is text, and the others are figures. */
  record Table(List<List<String>> rows) {
    @Override
    public String toString() {
      int[] widths = new int[rows.get(0).size()];
      Arrays.setAll(
          widths,
          column -> rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
      StringBuilder text = new StringBuilder();
      for (List<String> row : rows) {
        text.append(Strings.padEnd(Wording.oneLine(row.get(0)), widths[0], ' '));
        for (int column = 1; column < widths.length; column++) {
          text.append(Strings.padStart(row.get(column), widths[column] + 2, ' '));
        }
        text.append('\n');
      }
      return text.toString();
    }
  }

  private ReportTables() {}

  static String heading(RunReport report, long dropped) {
    String gap = dropped == 0 ? "" : "; the trace had dropped " + dropped + " earlier events";
    return "Report of " + Wording.time(report.span()) + " on the wires" + gap;
  }

  /** The tables that have any rows. */
  static List<Table> of(RunReport report, Domain domain) {
    Map<String, Percentiles> waits = Map.of("OPEN to its answer", report.arbitrationWaits());
    Map<Protocol, Integer> connections =
        Maps.toMap(List.of(Protocol.values()), report::connections);
    return Stream.of(
            spreads("Command latency (us)", report.latencies()),
            spreads("Arbitration wait (us)", waits),
            counts("Connections", connections),
            counts("Rejects", report.rejects()),
            links(report, domain))
        .filter(table -> table.rows().size() > 1)
        .toList();
  }

  private static Table links(RunReport report, Domain domain) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Link", "connections", "frames", "bytes", "busy"));
    for (Device device : domain.devices()) {
      for (Phy phy : device.phys()) {
        report
            .useByPeer(phy)
            .forEach(
                (peer, use) ->
                    rows.add(
                        List.of(
                            phy + peer.map(far -> " -> " + far).orElse(""),
                            Long.toString(use.connections()),
                            Long.toString(use.frames()),
                            Long.toString(use.bytes()),
                            String.format(Locale.ROOT, "%.1f%%", 100 * use.busy()))));
      }
    }
    return new Table(rows);
  }

  private static Table counts(String title, Map<?, Integer> counts) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of(title, "count"));
    Maps.filterValues(counts, count -> count > 0)
        .forEach((what, count) -> rows.add(List.of(what.toString(), count.toString())));
    return new Table(rows);
  }

  private static Table spreads(String title, Map<String, Percentiles> spreads) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(Stream.of(title), SPREAD.stream()).toList());
    Maps.filterValues(spreads, times -> times.count() > 0)
        .forEach((what, times) -> rows.add(spread(what, times)));
    return new Table(rows);
  }

  private static List<String> spread(String what, Percentiles times) {
    Stream<String> micros =
        Stream.of(0, 50, 90, 99, 100)
            .map(
                percent ->
                    BigDecimal.valueOf(times.percentile(percent).toNanos(), 3).toPlainString());
    return Stream.concat(Stream.of(what, Integer.toString(times.count())), micros).toList();
  }
}
