package org.sassim.testkit.tools;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.collect.Maps;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Domain;
import org.sassim.domain.Initiator;
import org.sassim.domain.Phy;
import org.sassim.domain.Target;
import org.sassim.testkit.remote.OutsideCommand;

/**
 * Serves a domain to unmodified storage tools, at {@code $SAS_DEV/INITIATOR/DEVICE}. Each request
 * travels the simulated wire from that initiator, and then the domain settles.
 *
 * <pre>{@code
 * try (ToolBridge tools = ToolBridge.open(domain)) {
 *   String phys = tools.run("smp_discover", "$SAS_DEV/host/jbod").out();
 * }
 * }</pre>
 *
 * <p>The domain runs on the thread that calls {@code run}, and only during that call.
 */
public final class ToolBridge implements AutoCloseable {
  private static final Duration DEFAULT_TIME_LIMIT = Duration.ofMinutes(2);
  private static final Pattern DEVICES_IN_ARGUMENT =
      Pattern.compile("^([\\w-]+=)?\\$SAS_DEV(?=/|$)");

  private final Domain domain;
  private final Path directory;
  private final Path library;
  private final DeviceFiles files;
  private final ToolServer server;
  private Duration timeLimit = DEFAULT_TIME_LIMIT;
  private boolean reportsHostStatus;
  private boolean closed;

  /** The first thing that the domain threw during a command. */
  private @Nullable Throwable thrown;

  /** Also read by the hook, which cleans up after a JVM that is told to end. */
  private volatile @Nullable Process running;

  private final Thread shutdownHook = new Thread(this::endCommandAndRemoveFiles, "sas tools");

  private ToolBridge(Domain domain, List<String> compiler, Path directory) throws IOException {
    this.domain = requireNonNull(domain);
    this.directory = directory;
    library = PreloadLibrary.install(compiler, directory);
    files = new DeviceFiles(domain, directory.resolve("dev"));
    files.update();
    server = new ToolServer(directory.resolve("socket"), this::answer);
    Runtime.getRuntime().addShutdownHook(shutdownHook);
  }

  /**
   * Makes a private directory with the domain's files. The first call compiles a small C library,
   * with {@code $CC} or {@code cc}.
   *
   * @throws IllegalStateException off Linux, or without a compiler
   */
  public static ToolBridge open(Domain domain) {
    PreloadLibrary.checkSystem(System.getProperty("os.name", "unknown"));
    String temporary = System.getenv().getOrDefault("TMPDIR", "");
    return open(
        domain,
        OutsideCommand.compiler(),
        Path.of(temporary.isEmpty() ? System.getProperty("java.io.tmpdir") : temporary));
  }

  static ToolBridge open(Domain domain, List<String> compiler, Path parent) {
    try {
      // Only its owner may enter a temporary directory.
      Path directory = Files.createTempDirectory(parent, "sas").toRealPath();
      try {
        return new ToolBridge(domain, compiler, directory);
      } catch (IOException | RuntimeException cause) {
        MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
        throw cause;
      }
    } catch (IOException cause) {
      throw new UncheckedIOException("cannot serve the domain in " + parent + ": " + cause, cause);
    }
  }

  /** The folder that commands know as {@code $SAS_DEV}. */
  public Path devices() {
    return files.root();
  }

  /** The file through which an initiator reaches a device, a disk's port or an enclosure. */
  public Path path(Initiator initiator, Target target) {
    return files.pathOf(initiator, target);
  }

  /** The file through which a target is reached by the initiator's port that has this phy. */
  public Path path(Phy port, Target target) {
    return files.pathOf(port, target);
  }

  /**
   * Whether a SCSI command that gets no status, as after a timeout or the loss of its device, is
   * reported in {@code host_status}, as Linux does. At first the call fails with {@code EIO}
   * instead, because several tools exit with 0 after a host status.
   */
  public void setReportsHostStatus(boolean reports) {
    reportsHostStatus = reports;
  }

  /** Bounds each {@link #run(String...)} in real time. The limit starts at two minutes. */
  public void setTimeLimit(Duration limit) {
    checkArgument(
        limit.compareTo(Duration.ZERO) > 0,
        "a time limit must be longer than zero, but is %s",
        limit);
    timeLimit = limit;
  }

  /**
   * Runs a command with no input, and yields what it printed. {@code $SAS_DEV} is replaced where it
   * begins an argument or the value of one, as in {@code if=$SAS_DEV/host/disk0}.
   *
   * @throws UncheckedIOException if the command cannot be started
   * @throws IllegalStateException at the time limit, or at the limits of the domain
   */
  @CanIgnoreReturnValue
  public ToolOutput run(String... command) {
    Path out = directory.resolve("out");
    Path err = directory.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectInput(new File("/dev/null"))
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    int status = run(builder, timeLimit);
    try {
      return new ToolOutput(status, take(out), take(err));
    } catch (IOException cause) {
      throw new UncheckedIOException("cannot read the output of " + command[0], cause);
    }
  }

  /**
   * Like {@link #run(String...)}, with the builder's folder, environment and streams, and no time
   * limit. Output that the builder leaves as a pipe goes to that of this process.
   *
   * @return the exit status
   */
  public int run(ProcessBuilder command) {
    return run(command, ChronoUnit.FOREVER.getDuration());
  }

  private int run(ProcessBuilder command, Duration limit) {
    checkState(!closed, "this tool bridge is closed");
    checkState(running == null, "a tool bridge runs one command at a time");
    checkArgument(!command.command().isEmpty(), "a command needs the name of a program");
    String program = command.command().get(0);
    domain.settle();
    thrown = null;
    try {
      files.update();
      Process process = prepared(command).start();
      running = process;
      try {
        process.getOutputStream().close();
        checkState(
            server.serveUntilEndOf(process, limit),
            "%s did not end within %s, and was killed",
            program,
            limit);
      } finally {
        endCommand();
      }
      checkOutcome();
      return process.exitValue();
    } catch (IOException cause) {
      throw new UncheckedIOException(
          "cannot run " + program + ": " + Throwables.getRootCause(cause).getMessage(), cause);
    } catch (InterruptedException cause) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted, so " + program + " was killed", cause);
    }
  }

  /** Removes the files and the socket. The domain can be used on. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try {
        Runtime.getRuntime().removeShutdownHook(shutdownHook);
      } catch (IllegalStateException shuttingDown) {
        return;
      }
      try (server) {
        endCommandAndRemoveFiles();
      } catch (IOException cause) {
        throw new UncheckedIOException("cannot close the socket in " + directory, cause);
      }
    }
  }

  @Override
  public String toString() {
    return "a domain served at " + devices();
  }

  /** A copy, so that the caller's builder can be used again. Nobody would drain a pipe. */
  private ProcessBuilder prepared(ProcessBuilder original) {
    UnaryOperator<ProcessBuilder.Redirect> unpiped =
        stream ->
            stream.equals(ProcessBuilder.Redirect.PIPE) ? ProcessBuilder.Redirect.INHERIT : stream;
    String expansion = "$1" + Matcher.quoteReplacement(devices().toString());
    ProcessBuilder copy =
        new ProcessBuilder(
                original.command().stream()
                    .map(word -> DEVICES_IN_ARGUMENT.matcher(word).replaceFirst(expansion))
                    .toList())
            .directory(original.directory())
            .redirectInput(original.redirectInput())
            .redirectOutput(unpiped.apply(original.redirectOutput()))
            .redirectError(unpiped.apply(original.redirectError()))
            .redirectErrorStream(original.redirectErrorStream());
    Map<String, String> environment = copy.environment();
    environment.keySet().retainAll(original.environment().keySet());
    // Only what differs is put, since bytes that are not text do not survive a round trip.
    environment.putAll(
        Maps.filterEntries(
            original.environment(),
            entry -> !entry.getValue().equals(environment.get(entry.getKey()))));
    environment.put("SAS_DEV", devices().toString());
    environment.put("SAS_BRIDGE", directory.toString());
    environment.merge("LD_PRELOAD", library.toString(), (others, ours) -> others + ":" + ours);
    return copy;
  }

  /** What the domain throws is kept until the command ends, so that a shell outlives it. */
  private ByteBuffer answer(ToolRequest request) {
    try {
      return files
          .withInode(request.inode)
          .map(file -> file.perform(request, reportsHostStatus))
          .orElseGet(() -> ToolReply.error("this file is not that of a device"));
    } catch (RuntimeException | AssertionError cause) {
      thrown = thrown == null ? cause : thrown;
      return ToolReply.error(cause.toString());
    }
  }

  private void checkOutcome() throws IOException {
    List<Path> written = files.removeWrittenFiles();
    if (thrown != null) {
      Throwables.throwIfUnchecked(thrown);
    }
    checkState(
        written.isEmpty(),
        "plain writes to %s did not reach the domain, which takes only SCSI commands; use sg_dd",
        written);
  }

  private void endCommand() {
    Process process = running;
    running = null;
    if (process != null && process.isAlive()) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private void endCommandAndRemoveFiles() {
    endCommand();
    try {
      if (Files.exists(directory)) {
        MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    } catch (IOException cause) {
      throw new UncheckedIOException("cannot remove " + directory, cause);
    }
  }

  private static String take(Path file) throws IOException {
    String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    Files.delete(file);
    return text;
  }
}
