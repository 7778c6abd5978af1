package org.sassim.testkit.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** How a run of the launcher ended, and what it printed. */
record Outcome(int status, String out, String err) {
  /** The repository. Tests run in their module's folder. */
  static final Path ROOT = Path.of("").toAbsolutePath().getParent();

  static Outcome inProcess(String... args) throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    PrintStream original = System.out;
    System.setOut(new PrintStream(out, true, UTF_8));
    try {
      int status = Launcher.run(List.of(args), System.out, new PrintStream(err, true, UTF_8));
      return new Outcome(status, out.toString(UTF_8), err.toString(UTF_8));
    } finally {
      System.setOut(original);
    }
  }

  /** The launcher in a JVM of its own, with its preferences and files kept in {@code scratch}. */
  static ProcessBuilder launcher(Path scratch, String... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-ea:REPL...", "-Djava.util.prefs.userRoot=" + scratch));
    command.addAll(List.of("-cp", String.join(File.pathSeparator, Launcher.classPath())));
    command.add(Launcher.class.getName());
    command.addAll(List.of(args));
    return new ProcessBuilder(command).directory(scratch.toFile());
  }

  static Outcome of(ProcessBuilder builder, Path scratch, String input) throws Exception {
    Path in = Files.writeString(Files.createTempFile(scratch, "in", ""), input);
    Path out = Files.createTempFile(scratch, "out", "");
    Path err = Files.createTempFile(scratch, "err", "");
    Process process =
        builder
            .redirectInput(in.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", builder.command()).isTrue();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    return new Outcome(
        process.exitValue(),
        new String(Files.readAllBytes(out), UTF_8),
        new String(Files.readAllBytes(err), UTF_8));
  }
}
