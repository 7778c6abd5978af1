package org.sassim.testkit.proof;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.MachineState;

class StateDiagramsTest {
  private static final Path PAGE = Machines.ROOT.resolve("docs/conformance/state-machines.md");
  private static final String HEADING =
      """
      # State machines

      StateDiagramsTest generates this page from the transition tables in the code, and fails when it is
      out of date. Each arrow has the clause that defines it.
      """;

  @Test
  void thePageShowsTheCode() throws IOException {
    String page =
        HEADING + Machines.all().stream().map(StateDiagramsTest::diagram).collect(joining());
    Path fresh =
        Files.writeString(
            Files.createDirectories(Path.of("target")).resolve(PAGE.getFileName()), page);

    assertThat(PAGE).as("copy %s over it", fresh.toAbsolutePath()).hasSameTextualContentAs(fresh);
  }

  private static String diagram(List<Edge<?>> edges) {
    List<String> states =
        edges.stream()
            .flatMap(edge -> Stream.of(source(edge), edge.to().label()))
            .distinct()
            .toList();
    StringBuilder text =
        new StringBuilder("\n## " + name(edges) + "\n\n```mermaid\nflowchart TD\n");
    states.forEach(state -> text.append("  s%s[\"%s\"]\n".formatted(states.indexOf(state), state)));
    edges.stream()
        .collect(
            groupingBy(
                edge -> List.of(states.indexOf(source(edge)), states.indexOf(edge.to().label())),
                LinkedHashMap::new,
                mapping(Edge::clause, joining(", "))))
        .forEach(
            (ends, clauses) ->
                text.append(
                    "  s%s -->|\"%s\"| s%s\n".formatted(ends.get(0), clauses, ends.get(1))));
    return text.append("```\n").toString();
  }

  private static String source(Edge<?> edge) {
    return edge.from() == null ? "any state" : edge.from().label();
  }

  /** What comes before the number in a state's label, or else the name of its class. */
  private static String name(List<Edge<?>> edges) {
    MachineState state = edges.get(0).to();
    Matcher label = Pattern.compile("([A-Z_]+?)_?\\d+:.*").matcher(state.label());
    return label.matches() ? label.group(1) : state.getClass().getNestHost().getSimpleName();
  }
}
