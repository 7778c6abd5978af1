package org.sassim.testkit.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
  private static final Path EXAMPLES = Outcome.ROOT.resolve("docs/examples");

  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> everyExampleRunsAndPrints() throws IOException {
    assertThat(examples()).contains(EXAMPLES.resolve("first-domain.jsh"));
    return examples().stream()
        .map(file -> dynamicTest(file.getFileName().toString(), () -> run(file)));
  }

  private void run(Path example) throws Exception {
    Outcome outcome = Outcome.of(Outcome.launcher(scratch, example.toString()), scratch, "");

    assertThat(outcome.status()).as("%s%n%s", example, outcome.err()).isZero();
    assertThat(outcome.out()).as("output of %s", example).isNotBlank();
  }

  private static List<Path> examples() throws IOException {

    try (Stream<Path> files = Files.list(EXAMPLES)) {
      return files.filter(file -> file.toString().endsWith(".jsh")).sorted().toList();
    }
  }
}
