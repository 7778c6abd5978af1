package org.sassim.testkit.launcher;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.module.ModuleDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** What a shell or a script can name without an import of its own. */
final class Imports {
  /** JShell's usual packages, and java.time. */
  private static final List<String> JDK_PACKAGES =
      List.of(
          "java.io",
          "java.math",
          "java.net",
          "java.nio.file",
          "java.time",
          "java.util",
          "java.util.concurrent",
          "java.util.function",
          "java.util.prefs",
          "java.util.regex",
          "java.util.stream");

  private static final String DESCRIPTOR = "module-info.class";

  private Imports() {}

  static List<String> statements(List<String> classPath) {
    return Stream.concat(JDK_PACKAGES.stream(), libraryPackages(classPath).stream())
        .map(name -> "import " + name + ".*;")
        .toList();
  }

  /**
   * The same as one snippet, since JShell runs the compiler for each. JShell files it under its
   * first import, and would drop all of it if a script repeated that one, so the first is of no use
   * to any.
   */
  static String asOneSnippet(List<String> classPath) {
    return "import " + Prelude.class.getName() + ".*; " + String.join(" ", statements(classPath));
  }

  /** The packages that the library's modules export to everyone. */
  static List<String> libraryPackages(List<String> classPath) {
    return classPath.stream()
        .flatMap(entry -> descriptor(Path.of(entry)).stream())
        .filter(module -> module.name().startsWith("org.sassim."))
        .flatMap(module -> module.exports().stream())
        .filter(export -> !export.isQualified())
        .map(ModuleDescriptor.Exports::source)
        .sorted()
        .toList();
  }

  // ModuleFinder would scan every other jar to make an automatic module of it, and can fail there.
  private static Optional<ModuleDescriptor> descriptor(Path entry) {
    try {
      if (Files.isRegularFile(entry)) {
        try (ZipFile jar = new ZipFile(entry.toFile())) {
          ZipEntry file = jar.getEntry(DESCRIPTOR);
          return file == null ? Optional.empty() : read(jar.getInputStream(file));
        }
      }
      Path file = entry.resolve(DESCRIPTOR);
      return Files.exists(file) ? read(Files.newInputStream(file)) : Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + entry, e);
    }
  }

  private static Optional<ModuleDescriptor> read(InputStream in) throws IOException {
    try (in) {
      return Optional.of(ModuleDescriptor.read(in));
    }
  }
}
