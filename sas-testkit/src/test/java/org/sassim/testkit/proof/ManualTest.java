package org.sassim.testkit.proof;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
  private static final Path DOCS = Machines.ROOT.resolve("docs");
  private static final Pattern CODE = Pattern.compile("(?s)```(?:java|xml)\n(.*?)```");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^) ]+)\\)");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

  @Test
  void theTutorialShowsOnlyCodeThatTheBuildRuns() throws IOException {
    StringBuilder project = new StringBuilder();
    for (Path file : files(DOCS.resolve("examples/tutorial"), ".*\\.(java|xml)")) {
      project.append(withoutSpace(Files.readString(file)));
    }

    assertThat(matches(CODE, DOCS.resolve("testing.md")))
        .isNotEmpty()
        .filteredOn(code -> project.indexOf(withoutSpace(code)) < 0)
        .isEmpty();
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    List<Path> pages = new ArrayList<>(files(DOCS, ".*\\.md"));
    pages.add(Machines.ROOT.resolve("README.md"));

    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (String link : matches(LINK, page)) {
        if (!resolves(page, link)) {
          broken.add(page.getFileName() + ": " + link);
        }
      }
    }

    assertThat(matches(LINK, pages.get(pages.size() - 1))).contains("docs/testing.md");
    assertThat(broken).isEmpty();
  }

  private static boolean resolves(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target)
        && (parts.length == 1
            || matches(HEADING, target).stream()
                .map(ManualTest::anchor)
                .anyMatch(parts[1]::equals));
  }

  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-');
  }

  private static List<String> matches(Pattern pattern, Path page) throws IOException {
    return pattern.matcher(Files.readString(page)).results().map(match -> match.group(1)).toList();
  }

  private static String withoutSpace(String text) {
    return text.replaceAll("\\s", "");
  }

  private static List<Path> files(Path directory, String names) throws IOException {
    try (Stream<Path> files = Files.walk(directory)) {
      return files.filter(file -> file.getFileName().toString().matches(names)).toList();
    }
  }
}
