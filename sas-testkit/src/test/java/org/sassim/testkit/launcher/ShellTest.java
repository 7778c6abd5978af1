package org.sassim.testkit.launcher;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One session at the prompt, since it takes two JVMs. */
class ShellTest {
  @TempDir static Path folder;
  private static Outcome session;

  @BeforeAll
  static void typeEverySnippetOfTheHelp() throws Exception {
    String input =
        "help()\n"
            + Help.topics().stream().flatMap(Help.Topic::code).collect(joining("\n"))
            + """

        save(trace)
            host.read(disk, 0, 1)
            new StringBuilder("line\\n".repeat(60) + "x".repeat(900) + "end")
        com.google.common.collect.ImmutableList.of(Duration.ofMinutes(90))
        void help() { System.out.println("my " + "own"); }
        help()
        /exit 7
        """;
    session = Outcome.of(Outcome.launcher(folder), folder, input);
  }

  @Test
  void opensWithABannerAndEndsWithTheStatus() {
    assertThat(session.out())
        .startsWith("sas-sim")
        .contains(
            "help(\"start\")", "[PT1H30M]", "my own", "not done yet", "x".repeat(900) + "end");
    assertThat(session.status()).isEqualTo(7);
  }

  @Test
  void everySnippetRunsAndPrintsSomethingToRead() {
    assertThat(session.out() + session.err())
        .doesNotContainPattern("\\| +(Error|Exception)")
        .doesNotContain("/set")
        .doesNotContainPattern("\\w@\\p{XDigit}{5}")
        .contains("000000  48 65 6c 6c 6f 2c 20 64 69 73 6b 00 00 00 00 00  Hello, disk.....");
  }

  @Test
  void saveSaysWhereAndTakesAFreeName() throws IOException {
    for (String name :
        List.of(
            "trace.html",
            "trace-2.html",
            "domain.jsh",
            "report.html",
            "sweep.html",
            "sweep.csv",
            "rack.dot")) {
      assertThat(folder.resolve(name)).isNotEmptyFile();
      assertThat(session.out()).contains("Wrote " + folder.resolve(name).toRealPath().toUri());
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Prelude.save(1, folder.resolve("a.html")))
        .withMessageContaining(".txt");
  }

  @Test
  void helpFindsATopicByAWordAndNamesOnlyPagesThatExist() {
    assertThat(Help.on("Cables")).contains("unplug()");
    assertThat(Help.on("tea")).startsWith("There is no topic \"tea\"").contains("help(\"trace\")");
    assertThat(
            Help.topics().stream()
                .flatMap(
                    topic -> Pattern.compile("docs/[\\w./-]*\\w").matcher(topic.text()).results()))
        .isNotEmpty()
        .allSatisfy(page -> assertThat(Outcome.ROOT.resolve(page.group())).exists());
  }

  @Test
  void valuesAreLaidOutAndCutByLines() {
    assertThat(ReadableValues.layOut("byte[0] {  }")).isEqualTo("byte[0]");
    assertThat(ReadableValues.layOut("byte[64] { " + "-1, ".repeat(63) + "65 }").lines())
        .map(line -> Ascii.truncate(line, 10, ""))
        .containsExactly("byte[64]", "000000  ff", "*", "000030  ff");
    assertThat(ReadableValues.layOut("line\n".repeat(100)))
        .startsWith("\nline\n")
        .hasLineCount(82)
        .endsWith("save(x) writes all of it");
    assertThat(ReadableValues.layOut("byte[9000] { " + "0, ".repeat(7000)))
        .startsWith("byte[9000]\n000000  00")
        .endsWith("all of it");
  }
}
