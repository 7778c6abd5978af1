package org.sassim.testkit.structure;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Packages form layers, as the modules do. */
class PackageCyclesTest {
  private static final Pattern IMPORT =
      Pattern.compile("(?m)^import (?:static )?(org\\.sassim(?:\\.[a-z]\\w*)+)\\.[A-Z]");

  @Test
  void noImportClosesACycle() {
    MutableGraph<String> imports = GraphBuilder.directed().build();
    for (Sources.Source source : Sources.types()) {
      Sources.matches(IMPORT, source.text())
          .filter(imported -> !imported.equals(source.packageName()))
          .forEach(imported -> imports.putEdge(source.packageName(), imported));
    }

    Stream<String> inCycles =
        imports.edges().stream()
            .filter(edge -> Graphs.reachableNodes(imports, edge.target()).contains(edge.source()))
            .map(edge -> edge.source() + " -> " + edge.target());

    // The package comment of domain.access says why these two stay.
    assertThat(inCycles)
        .containsExactlyInAnyOrder(
            "org.sassim.domain -> org.sassim.domain.access",
            "org.sassim.domain.access -> org.sassim.domain");
  }
}
