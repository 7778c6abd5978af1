package org.sassim.testkit.guest;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.sassim.domain.host.HostAdapter;
import org.sassim.domain.host.HostDriver;
import org.sassim.testkit.remote.Child;
import org.sassim.testkit.remote.OutsideCommand;
import org.sassim.testkit.remote.ProgramPeer;
import org.sassim.testkit.remote.Session;

/**
 * An initiator's firmware as a program, in C or any language that speaks the adapter protocol. Each
 * initiator starts a process of its own at power on, which power off and the close of the domain
 * kill. It is immutable, so many domains can share one.
 *
 * <pre>{@code
 * FirmwareProgram firmware = FirmwareProgram.compile(Path.of("firmware.c"));
 * Initiator host = domain.addInitiator("host", 4, options -> options.driver(firmware));
 * }</pre>
 */
public final class FirmwareProgram implements BiFunction<HostAdapter, HostDriver, HostDriver> {
  private static final String HEADER = "sassim.h";
  private static final String LIBRARY = "sassim.c";

  private final ImmutableList<String> command;
  private final Duration patience;

  private FirmwareProgram(ImmutableList<String> command, Duration patience) {
    this.command = command;
    this.patience = patience;
  }

  /** A program that you have built, with its arguments. */
  public static FirmwareProgram of(String program, String... arguments) {
    return new FirmwareProgram(
        ImmutableList.copyOf(Lists.asList(program, arguments)), Duration.ofSeconds(30));
  }

  /**
   * Compiles C sources together with sassim.c, by {@code $CC} or else {@code cc}. Warnings go to
   * the standard error stream. The program is a temporary file until the JVM ends.
   *
   * @throws IllegalStateException with the compiler's errors, or if there is no compiler
   */
  public static FirmwareProgram compile(Path source, Path... moreSources) {
    try {
      Path folder = Files.createTempDirectory("sas-firmware");
      Path program = folder.resolve(MoreFiles.getNameWithoutExtension(source) + ".out");
      // They are deleted in the opposite order.
      Stream.of(folder, folder.resolve(HEADER), folder.resolve(LIBRARY), program)
          .forEach(file -> file.toFile().deleteOnExit());
      writeLibrary(folder);
      List<String> compiler = new ArrayList<>(OutsideCommand.compiler());
      compiler.addAll(
          List.of("-Wall", "-g", "-O1", "-I", folder.toString(), "-o", program.toString()));
      compiler.add(folder.resolve(LIBRARY).toString());
      Lists.asList(source, moreSources)
          .forEach(file -> compiler.add(file.toAbsolutePath().toString()));
      System.err.print(OutsideCommand.run(new ProcessBuilder(compiler), "compile " + source));
      return of(program.toString());
    } catch (IOException cause) {
      throw new UncheckedIOException("cannot compile " + source, cause);
    }
  }

  /** Writes sassim.h and sassim.c into a folder, for a build of your own. */
  public static void writeLibrary(Path folder) {
    try {
      Files.createDirectories(folder);
      for (String name : List.of(HEADER, LIBRARY)) {
        Files.write(folder.resolve(name), OutsideCommand.resource(Session.class, name));
      }
    } catch (IOException cause) {
      throw new UncheckedIOException("cannot write into " + folder, cause);
    }
  }

  /** With these arguments behind those that it has. */
  public FirmwareProgram withArguments(String... arguments) {
    return new FirmwareProgram(
        ImmutableList.<String>builder().addAll(command).add(arguments).build(), patience);
  }

  /** How much real time one turn may take before it counts as a stall; by default 30 s. */
  public FirmwareProgram withPatience(Duration time) {
    return new FirmwareProgram(command, Child.checkPatience(time));
  }

  /** Starts the program. This is for the option {@code driver} to call. */
  @Override
  public HostDriver apply(HostAdapter adapter, HostDriver builtIn) {
    Session.Streams none =
        (stream, bytes) -> {
          throw new IllegalArgumentException("only a Linux guest has streams");
        };
    return new Session(new ProgramPeer(command, patience), 1, none).driver(adapter, builtIn);
  }

  @Override
  public String toString() {
    return String.join(" ", command);
  }
}
