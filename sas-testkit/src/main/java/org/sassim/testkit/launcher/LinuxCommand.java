package org.sassim.testkit.launcher;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Iterables;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.sassim.domain.Device;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.phy.model.ModelException;
import org.sassim.phy.model.OperationFailedException;
import org.sassim.phy.model.Pending;
import org.sassim.testkit.linux.Guest;
import org.sassim.testkit.linux.GuestSettings;

/**
 * {@code sas linux}: boots Linux on the domain of a script, and runs a command or a shell in it.
 */
final class LinuxCommand {
  private static final int FAILED = 1;
  private static final Duration STEP = Duration.ofMillis(10);

  final String script;
  private final GuestSettings settings = new GuestSettings();
  private final String line;

  /**
   * Takes what follows the word "linux", and refuses a wrong use with an IllegalArgumentException.
   */
  LinuxCommand(List<String> arguments) {
    Deque<String> rest = new ArrayDeque<>(arguments);
    while (!rest.isEmpty() && rest.element().matches("-.*") && !rest.element().equals("--")) {
      takeOption(rest.remove(), rest);
    }
    checkArgument(!rest.isEmpty() && !rest.element().equals("--"), "linux needs a script");
    script = rest.remove();
    settings.isInteractive = rest.isEmpty();
    checkArgument(
        rest.isEmpty() || (rest.remove().equals("--") && !rest.isEmpty()),
        "linux needs a script, and for a command then -- and that");
    line =
        settings.isInteractive
            ? "sassim-shell"
            : rest.stream()
                .map(word -> "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
  }

  /** Returns the exit status. */
  int run(Domain domain, PrintStream out, PrintStream err) {
    settings.adapters.add(Iterables.filter(domain.devices(), Initiator.class).iterator().next());
    if (domain.devices().stream().noneMatch(Device::isPowered)) {
      domain.powerOn();
    }
    try (Guest guest = Guest.boot(settings)) {
      Pending<Integer> status =
          guest.start(
              line,
              (isError, bytes) -> {
                PrintStream stream = isError ? err : out;
                stream.writeBytes(bytes);
                stream.flush();
              });
      // A command may take any time, and await() would give up at the domain's limit.
      while (!status.isDone() && !out.checkError()) {
        domain.runFor(STEP);
      }
      return status.isDone() ? status.await() : FAILED;
    } catch (IllegalStateException
        | IllegalArgumentException
        | UncheckedIOException
        | ModelException
        | OperationFailedException failure) {
      err.println("sas: " + failure.getMessage());
      return FAILED;
    }
  }

  private void takeOption(String option, Deque<String> rest) {
    Supplier<String> value =
        () -> {
          checkArgument(!rest.isEmpty(), "%s needs a value", option);
          return rest.remove();
        };
    switch (option) {
      case "--program" -> settings.addProgram(value.get());
      case "--module" -> settings.modules.add(value.get());
      case "--without-cascade-cure" -> settings.switchOffCascadeCure();
      case "--file" -> {
        Path file = Path.of(value.get());
        settings.addFile(file, "/root/" + file.toAbsolutePath().normalize().getFileName());
      }
      case "--kernel" -> {
        String kernel = value.get();
        if (kernel.startsWith("linux-image-") && !Files.isDirectory(Path.of(kernel))) {
          settings.useDebianKernel(kernel);
        } else {
          settings.useBuildTree(Path.of(kernel));
        }
      }
      default -> throw new IllegalArgumentException("unexpected argument: " + option);
    }
  }
}
