package org.sassim.testkit.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sassim.testkit.load.Rig.millis;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sassim.domain.scsi.Media;

class SweepTest {
  private static final String AWKWARD = "=1+1,\"</svg><b id=x>&\n\u00e9";

  @TempDir Path folder;

  private static LoadReport experiment(Sweep.Point point) {
    Rig rig = new Rig(1).sas(1, options -> options.media(point.get("media")));
    return rig.run(Load.randomRead(512).depth(point.getInt("depth")), 20);
  }

  private static Sweep quiet(Sweep sweep) {
    return sweep.progress(line -> {});
  }

  @Test
  void theTableIsTheSameOnAnyThreadsAndInAReplay() throws IOException {
    List<String> lines = new ArrayList<>();
    Sweep sweep =
        Sweep.over("media", Media.HDD_15000, Media.SSD)
            .and("depth", new int[] {1, 2, 4})
            .progress(lines::add);

    SweepTable one = sweep.threads(1).run(SweepTest::experiment);
    SweepTable many = sweep.threads(4).run(SweepTest::experiment);

    assertThat(written(many, "a.html")).isEqualTo(written(one, "a.html"));
    assertThat(written(many, "a.csv")).isEqualTo(written(one, "a.csv")).hasLineCount(7);
    assertThat(one.row(Media.SSD, 2)).isSameAs(one.rows().get(4)).isSameAs(one.row("SSD", 2L));
    assertThat(one.row("SSD", 2).replay()).hasToString(one.row("SSD", 2).toString());
    assertThat(lines).last().isEqualTo("swept 6 of 6 points, 0 failed");
  }

  @Test
  void aPointThatThrowsIsMarkedAndTheOthersGoOn() throws IOException {
    SweepTable table =
        quiet(Sweep.over("media", Media.SSD).and("depth", 0, 1)).run(SweepTest::experiment);

    assertThat(table.row("SSD", 1).report().commands()).isPositive();
    assertThat(table.toString()).contains("media SSD, depth 0 failed:", "depth is from 1");
    assertThat(written(table, "a.html")).contains("1 of 2 points failed").doesNotContain("NaN");
    assertThat(written(table, "a.csv")).contains("\"SSD\",0,,,,,,,,,,\"java.lang.IllegalArgument");
    assertThatThrownBy(table.row("SSD", 0)::report)
        .hasCauseInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(table.row("SSD", 0)::replay).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void numbersDurationsAndLabelsPrintInColumns() throws IOException {
    SweepTable table =
        quiet(
                Sweep.over("wait", Duration.ofNanos(500_000), millis(20))
                    .and("kind", Map.entry("small", 1), Map.entry("big", 1e4)))
            .measure("cost", point -> point.getDouble("kind") / 3);

    assertThat(table)
        .hasToString(
            """
            wait    kind    cost
            500 us  small  0.333
            500 us  big    3,333
            20 ms   small  0.333
            20 ms   big    3,333\
            """);
    assertThat(written(table, "a.csv"))
        .startsWith("\uFEFF\"wait ms\",\"kind\",\"cost\"\r\n0.5,\"small\",0.3333333333333333\r\n");
  }

  @Test
  void namesStayText() throws IOException {
    SweepTable table =
        quiet(
                Sweep.over(AWKWARD, AWKWARD, "007", "-x", "TRUE", "Mar-1", "disk1")
                    .and("n", -1, 2, 3))
            .run(
                point -> {
                  Rig rig = new Rig(1);
                  rig.domain.connect(rig.jbod, rig.domain.addSasDisk(AWKWARD));
                  return Load.randomRead(512)
                      .named(AWKWARD)
                      .at(Duration.ZERO, AWKWARD, () -> {})
                      .on(rig.host, rig.domain.device(AWKWARD))
                      .runFor(Duration.ofNanos(50_000));
                });
    LoadReport report = table.rows().get(0).report();
    String quoted = "\"'=1+1,\"\"</svg><b id=x>&\n\u00e9\"";

    assertThat(written(table, "a.csv"))
        .contains(quoted + ",-1,", "\"'007\"", "\"'-x\"", "\"'TRUE\"", "\"'Mar-1\"", "\"disk1\"");
    assertThat(Files.readString(report.write(folder.resolve("b.csv"))))
        .contains("\"disk\"," + quoted);
    assertThat(
            List.of(
                written(table, "a.html"), Files.readString(report.write(folder.resolve("b.html")))))
        .allSatisfy(
            page ->
                assertThat(page)
                    .contains("=1+1,&quot;&lt;/svg&gt;&lt;b id=x&gt;&amp; \u00e9")
                    .doesNotContain("<b id", "<script", "http"));
    assertThat(table.toString()).hasLineCount(19);
  }

  @Property(tries = 100)
  void everyValueIsPlottedInsideItsChart(
      @ForAll @Size(min = 1, max = 15) Set<Integer> values,
      @ForAll @IntRange(min = -12, max = 12) int exponent) {
    SweepTable table =
        quiet(Sweep.over("x", values))
            .threads(1)
            .measure("y", point -> point.getDouble("x") % 1_000 * Math.pow(10, exponent));

    String page =
        new SweepLayout(List.of(Parameter.of("x", values.toArray())), "y", table.rows()).html("t");

    assertThat(
            Pattern.compile("class=\"fill[^\"]*\" d=\"M(\\S+) (-?[\\d.]+)").matcher(page).results())
        .hasSize(values.size())
        .allSatisfy(
            place -> {
              assertThat(Double.parseDouble(place.group(1))).isBetween(66.0, 546.0);
              assertThat(Double.parseDouble(place.group(2))).isBetween(40.0, 268.0);
            });
  }

  @Test
  void wrongArgumentsAreNamed() {
    Sweep sweep = quiet(Sweep.over("a", 1.5));
    SweepTable table = sweep.measure("one", point -> 1);
    Map<String, Runnable> cases = new LinkedHashMap<>();
    cases.put("at least one value", () -> Sweep.over("a", List.of()));
    cases.put("two values that print as 1", () -> Sweep.over("a", 1, 1.0));
    cases.put("a value of a is null", () -> Sweep.over("a", 1, null));
    cases.put("already has a parameter", () -> sweep.and("a", 2));
    cases.put("at least one thread", () -> sweep.threads(0));
    cases.put("no parameter \"b\", only [a]", () -> sweep.measure("x", point -> point.getInt("b")));
    cases.put("a is 1.5, which is no int", () -> sweep.measure("x", point -> point.getInt("a")));
    cases.put("returned no report", () -> sweep.run(point -> null));
    cases.put("2 is not among the values of a [1.5]", () -> table.row(2));
    cases.put("call value()", () -> table.row(1.5).report());
    cases.put("ends in .html or .csv or .txt", () -> table.write(folder.resolve("a.xls")));

    cases.forEach((message, call) -> assertThatThrownBy(call::run).hasMessageContaining(message));
  }

  private String written(SweepTable table, String name) throws IOException {
    return Files.readString(table.write(folder.resolve(name)));
  }
}
