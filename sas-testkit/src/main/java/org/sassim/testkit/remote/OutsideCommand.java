package org.sassim.testkit.remote;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Runs a program of this machine, such as a compiler, to its end. */
public final class OutsideCommand {
  private static final Duration PATIENCE = Duration.ofMinutes(30);

  private OutsideCommand() {}

  /** The user's {@code CC}, which may have arguments, or the system's compiler. */
  public static List<String> compiler() {
    String chosen = System.getenv().getOrDefault("CC", "");
    return Splitter.on(' ').omitEmptyStrings().splitToList(chosen.isBlank() ? "cc" : chosen);
  }

  /** Like {@link #run(ProcessBuilder, String)}, in a folder. */
  @CanIgnoreReturnValue
  public static String run(Path folder, String purpose, String... command) {
    return run(new ProcessBuilder(command).directory(folder.toFile()), purpose);
  }

  /**
   * Returns all that it printed, in English.
   *
   * @param purpose completes "Cannot …" in the error
   */
  @CanIgnoreReturnValue
  public static String run(ProcessBuilder command, String purpose) {
    return run(command, purpose, PATIENCE);
  }

  /** The same for a program that is to be killed sooner than a kernel's build would be. */
  @CanIgnoreReturnValue
  public static String run(ProcessBuilder command, String purpose, Duration patience) {
    return new String(
        finish(command.redirectErrorStream(true), purpose, patience), StandardCharsets.UTF_8);
  }

  /** Returns all that it printed, as bytes. */
  public static byte[] output(ProcessBuilder command, String purpose) {
    return finish(command.redirectErrorStream(true), purpose, PATIENCE);
  }

  /** Passes on its error output as that comes. */
  public static void runAloud(ProcessBuilder command, String purpose) {
    finish(command, purpose, PATIENCE);
  }

  @CanIgnoreReturnValue
  private static byte[] finish(ProcessBuilder command, String purpose, Duration patience) {
    String program = command.command().get(0);
    command.environment().put("LC_ALL", "C");
    try {
      Child child = new Child(command, patience, System.err);
      try {
        child.awaitAnswer();
        child.process().getOutputStream().close();
        byte[] output = child.process().getInputStream().readAllBytes();
        if (child.process().onExit().join().exitValue() != 0) {
          throw new IllegalStateException(
              "Cannot %s: %s %s\n%s"
                  .formatted(
                      purpose, program, child.fate(), new String(output, StandardCharsets.UTF_8)));
        }
        return output;
      } finally {
        child.kill();
      }
    } catch (IOException cause) {
      throw new IllegalStateException(
          "Cannot %s: %s does not run; install it".formatted(purpose, program), cause);
    }
  }

  /** A file that ships in the jar, beside a class. */
  public static byte[] resource(Class<?> neighbour, String name) {
    try {
      return Resources.toByteArray(requireNonNull(neighbour.getResource(name), name));
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
  }
}
