package org.sassim.testkit.linux;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a guest's kernel has written to its serial console. */
final class KernelConsole {
  private static final Pattern CRASH =
      Pattern.compile(
          "(?m)^.*(kernel BUG at|] BUG: |] Oops|general protection fault|] Kernel panic).*$");
  private static final int LINES_OF_A_CRASH = 80;
  private static final int LINES_BEFORE = 12;

  private final InputStream file;
  private final StringBuilder text = new StringBuilder();
  private boolean isClosed;

  /** The file may be deleted meanwhile. */
  KernelConsole(Path path) throws IOException {
    file = Files.newInputStream(path);
  }

  String text() {
    try {
      if (!isClosed) {
        text.append(new String(file.readAllBytes(), StandardCharsets.UTF_8).replace("\r", ""));
      }
      return text.toString();
    } catch (IOException cause) {
      throw new UncheckedIOException("cannot read the guest's console", cause);
    }
  }

  /** The report of a BUG, an oops or a panic, from a little before it. */
  Optional<String> crash() {
    String all = text();
    Matcher crash = CRASH.matcher(all);
    return crash.find()
        ? Optional.of(
            lastLines(all.substring(0, crash.start()))
                + all.substring(crash.start())
                    .lines()
                    .limit(LINES_OF_A_CRASH)
                    .collect(Collectors.joining("\n", "", "\n")))
        : Optional.empty();
  }

  String end() {
    return lastLines(text());
  }

  void close() throws IOException {
    text();
    isClosed = true;
    file.close();
  }

  private static String lastLines(String text) {
    List<String> lines = text.lines().map(line -> line + "\n").toList();
    return String.join("", lines.subList(Math.max(0, lines.size() - LINES_BEFORE), lines.size()));
  }
}
