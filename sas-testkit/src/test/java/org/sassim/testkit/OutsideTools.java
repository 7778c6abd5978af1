package org.sassim.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;

/**
 * Finds and runs the programs that judge our output. A test whose program is missing is skipped, or
 * fails if the system property {@code sas.test.requireTools} is true, as it is in CI.
 */
public final class OutsideTools {
  private static final int TIMEOUT_SECONDS = 120;

  /** What a program printed, on both streams, and how it ended. */
  public record Result(int status, String output) {}

  private OutsideTools() {}

  /** The program on the PATH. Without it, the calling test goes no further. */
  public static Path require(String program, String debianPackage) {
    Optional<Path> found =
        Splitter.on(File.pathSeparatorChar)
            .omitEmptyStrings()
            .splitToStream(System.getenv().getOrDefault("PATH", ""))
            .map(directory -> Path.of(directory, program))
            .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
            .findFirst();
    if (found.isPresent()) {
      return found.get();
    }
    String reason = program + " is not on the PATH; Debian has it in the package " + debianPackage;
    return Boolean.getBoolean("sas.test.requireTools")
        ? Assertions.fail(reason)
        : Assumptions.abort(reason);
  }

  /** Runs a program in a directory until it ends. */
  public static Result run(Path directory, Path program, String... arguments)
      throws IOException, InterruptedException {
    Path output = Files.createTempFile(directory, "output", ".txt");
    Process process =
        new ProcessBuilder(Lists.asList(program.toString(), arguments))
            .directory(directory.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS))
          .as("%s ends", program)
          .isTrue();
      return new Result(
          process.exitValue(), new String(Files.readAllBytes(output), StandardCharsets.UTF_8));
    } finally {
      process.destroyForcibly();
    }
  }
}
