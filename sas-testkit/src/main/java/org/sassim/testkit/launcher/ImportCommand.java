package org.sassim.testkit.launcher;

import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.sassim.testkit.capture.SmpCapture;

/** {@code sas import}: prints the script that builds the domain of some captures. */
final class ImportCommand {
  private static final int FAILED = 1;
  private static final int BAD_USAGE = 2;

  private ImportCommand() {}

  /** Returns the exit status. */
  static int run(List<String> files, String usage, PrintStream out, PrintStream err) {
    if (files.contains("-h") || files.contains("--help")) {
      out.print(usage);
      return 0;
    }
    if (files.isEmpty() || files.stream().anyMatch(file -> file.matches("-.+"))) {
      err.println(
          "sas: import needs files with the output of smp_discover, or - for standard input, and has no options");
      err.print(usage);
      return BAD_USAGE;
    }
    try {
      SmpCapture capture =
          SmpCapture.read(
              files.stream()
                  .map(file -> Path.of(file.equals("-") ? "/dev/stdin" : file))
                  .toArray(Path[]::new));
      capture.notes().forEach(note -> err.println("note: " + note));
      out.print(capture.script());
      return 0;
    } catch (IllegalArgumentException | IllegalStateException | UncheckedIOException failure) {
      err.println(failure.getMessage());
      return FAILED;
    }
  }
}
