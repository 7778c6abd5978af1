package org.sassim.testkit.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sassim.testsupport.TakenTransitions;

/**
 * Sums the transitions that all the modules' tests took into {@code target/transitions.tsv}. Maven
 * runs it by name, after those tests.
 */
class TransitionsGate {
  /** So many transitions of SAS-2 have a subclause of their own. The code declares more. */
  private static final int IN_THE_STANDARD = 225;

  @Test
  void theTestsTakeEveryTransition() throws IOException {
    Map<String, Long> taken = new LinkedHashMap<>();
    Machines.all()
        .forEach(edges -> edges.forEach(edge -> taken.put(TakenTransitions.row(edge), 0L)));
    for (Path file : tallies()) {
      for (String line : Files.readAllLines(file)) {
        int tab = line.lastIndexOf('\t');
        long times = Long.parseLong(line.substring(tab + 1));
        taken.computeIfPresent(line.substring(0, tab), (row, sum) -> sum + times);
      }
    }

    List<String> lines = new ArrayList<>(List.of("clause\tfrom\tto\ttaken"));
    taken.forEach((row, times) -> lines.add(row + "\t" + times));
    Files.write(
        Files.createDirectories(Machines.ROOT.resolve("target")).resolve("transitions.tsv"), lines);

    assertThat(taken).hasSizeGreaterThanOrEqualTo(IN_THE_STANDARD);
    assertThat(lines)
        .filteredOn(line -> line.endsWith("\t0"))
        .as("transitions that no test takes")
        .isEmpty();
  }

  /** Each module has its tally where this one has. */
  private static List<Path> tallies() throws IOException {
    Path folder =
        Path.of("")
            .toAbsolutePath()
            .relativize(Path.of(System.getProperty("sas.test.build", "target")).toAbsolutePath());
    try (Stream<Path> modules = Files.list(Machines.ROOT)) {
      return modules
          .map(module -> module.resolve(folder).resolve("transitions-taken.tsv"))
          .filter(Files::exists)
          .toList();
    }
  }
}
