package org.sassim.testkit.tools;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.CharMatcher;
import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.sassim.testkit.remote.OutsideCommand;

/** Compiles the library that catches a tool's calls, once for each compiler in a JVM. */
final class PreloadLibrary {
  private static final ImmutableList<String> SOURCES =
      ImmutableList.of("bridge.h", "client.c", "sg.c", "preload.c");
  private static final String LIBRARY = "libsas-tools.so";
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final Map<List<String>, byte[]> COMPILED = new ConcurrentHashMap<>();

  private PreloadLibrary() {}

  static void checkSystem(String name) {
    checkState(
        name.equals("Linux"),
        "the storage tools can drive a domain only on Linux, and this is %s",
        name);
  }

  /** Puts the library into a directory, and returns its file. */
  static Path install(List<String> compiler, Path directory) throws IOException {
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

  private static void compile(List<String> compiler, Path directory) throws IOException {
    for (String source : SOURCES) {
      Files.write(directory.resolve(source), OutsideCommand.resource(PreloadLibrary.class, source));
    }
    List<String> command = new ArrayList<>(compiler);
    command.addAll(List.of("-shared", "-fPIC", "-pthread", "-O1", "-o", LIBRARY));
    SOURCES.stream().filter(source -> source.endsWith(".c")).forEach(command::add);
    command.add("-ldl");
    OutsideCommand.run(
        new ProcessBuilder(command).directory(directory.toFile()),
        "compile the library for the storage tools, which need a C compiler, as cc or in CC, and the headers of glibc and Linux (on Debian, gcc and libc6-dev)",
        PATIENCE);
  }
}
