package org.sassim.testkit.tools;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Compiles the library that catches a tool's calls, once for each compiler in a JVM. */
final class PreloadLibrary {
  private static final ImmutableList<String> SOURCES =
      ImmutableList.of("bridge.h", "client.c", "sg.c", "preload.c");
  private static final String LIBRARY = "libsas-tools.so";
  private static final int COMPILE_SECONDS = 120;
  private static final Map<String, byte[]> COMPILED = new ConcurrentHashMap<>();

  private PreloadLibrary() {}

  static void checkSystem(String name) {
    checkState(
        name.equals("Linux"),
        "the storage tools can drive a domain only on Linux, and this is %s",
        name);
  }

  /** The user's {@code CC}, which may have arguments, or the system's compiler. */
  static String defaultCompiler() {
    String chosen = System.getenv().getOrDefault("CC", "");
    return chosen.isBlank() ? "cc" : chosen;
  }

  /** Puts the library into a directory, and returns its file. */
  static Path install(String compiler, Path directory) throws IOException {
    checkState(
        CharMatcher.anyOf(" :").matchesNoneOf(directory.toString()),
        "LD_PRELOAD cannot name a file in %s; set TMPDIR to a folder without a space or a colon",
        directory);
    Path library = directory.resolve(LIBRARY);
    byte[] known = COMPILED.get(compiler);
    if (known == null) {
      compile(compiler, directory);
      COMPILED.put(compiler, Files.readAllBytes(library));
    } else {
      Files.write(library, known);
    }
    Files.setPosixFilePermissions(library, PosixFilePermissions.fromString("r-x------"));
    checkState(
        Files.isExecutable(library),
        "no library can be loaded from %s; set TMPDIR to a folder that is not mounted noexec",
        directory);
    return library;
  }

  private static void compile(String compiler, Path directory) throws IOException {
    for (String source : SOURCES) {
      Files.write(
          directory.resolve(source),
          Resources.toByteArray(requireNonNull(PreloadLibrary.class.getResource(source), source)));
    }
    List<String> command =
        new ArrayList<>(Splitter.on(' ').omitEmptyStrings().splitToList(compiler));
    command.addAll(List.of("-shared", "-fPIC", "-pthread", "-O1", "-o", LIBRARY));
    SOURCES.stream().filter(source -> source.endsWith(".c")).forEach(command::add);
    command.add("-ldl");
    Path log = directory.resolve("compiler.log");
    Process process;
    try {
      process =
          new ProcessBuilder(command)
              .directory(directory.toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
    } catch (IOException cause) {
      throw new IllegalStateException(
          "the storage tools need a C compiler to reach a domain, but "
              + compiler
              + " does not run; install one (on Debian, gcc and libc6-dev), or set CC",
          cause);
    }
    try {
      process.onExit().completeOnTimeout(process, COMPILE_SECONDS, TimeUnit.SECONDS).join();
      checkState(
          !process.isAlive() && process.exitValue() == 0,
          "%s cannot compile the library for the storage tools, which needs the headers of glibc and Linux (on Debian, libc6-dev):\n%s",
          compiler,
          new String(Files.readAllBytes(log), Charset.defaultCharset()));
    } finally {
      process.destroyForcibly();
    }
  }
}
