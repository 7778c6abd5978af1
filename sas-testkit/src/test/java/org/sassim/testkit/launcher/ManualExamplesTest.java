package org.sassim.testkit.launcher;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * An example of the manual that begins by creating its domain is complete. It must run, and print
 * the text that is shown right after it, in which an ellipsis stands for anything.
 */
class ManualExamplesTest {
  private static final Pattern EXAMPLE =
      Pattern.compile(
          "(?s)```java\n(Domain domain = Domain\\.create.*?)```\n(?:\n```text\n(.*?)\n```)?");
  private static final String SEPARATOR = "<next example>";

  private record Example(Path page, String code, String shown) {}

  @Test
  void completeExamplesPrintWhatThePagesShow(@TempDir Path scratch) throws Exception {
    List<Example> examples = examples();
    assertThat(examples).extracting(Example::page).contains(Outcome.ROOT.resolve("README.md"));
    assertThat(examples).anyMatch(example -> example.shown() != null);

    // One script for all, since JShell takes longer to start than the examples take to run.
    String script =
        examples.stream()
            .map(
                example -> "{\n" + example.code() + "System.out.print(\"" + SEPARATOR + "\");\n}\n")
            .collect(joining())
            .replace("Path.of(", "Path.of(\"" + scratch + "\", ");
    Outcome outcome =
        Outcome.inProcess(Files.writeString(scratch.resolve("manual.jsh"), script).toString());

    List<String> printed = Splitter.on(SEPARATOR).trimResults().splitToList(outcome.out());
    assertThat(outcome.status())
        .as("%s%n%s", examples.get(Math.min(printed.size(), examples.size()) - 1), outcome.err())
        .isZero();
    for (int i = 0; i < examples.size(); i++) {
      Example example = examples.get(i);
      if (example.shown() != null) {
        assertThat(printed.get(i)).as("%s", example.page()).matches(patternOf(example.shown()));
      }
    }
  }

  private static String patternOf(String shown) {
    return Splitter.on('…')
        .splitToStream(shown.strip())
        .map(Pattern::quote)
        .collect(joining(".*", "(?s)", ""));
  }

  private static List<Example> examples() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Outcome.ROOT.resolve("README.md")));
    try (Stream<Path> docs = Files.list(Outcome.ROOT.resolve("docs"))) {
      docs.filter(file -> file.toString().endsWith(".md")).sorted().forEach(pages::add);
    }
    List<Example> examples = new ArrayList<>();
    for (Path page : pages) {
      Matcher found = EXAMPLE.matcher(Files.readString(page));
      while (found.find()) {
        examples.add(new Example(page, found.group(1), found.group(2)));
      }
    }
    return examples;
  }
}
