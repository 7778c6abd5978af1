package org.sassim.testkit.structure;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The main source files of all modules. */
final class Sources {
  private static final Pattern EXPORT = Pattern.compile("exports ([\\w.]+);");
  private static final Pattern PACKAGE = Pattern.compile("(?m)^package ([\\w.]+);");

  /** A file's top-level type, and its text. */
  record Source(String packageName, String simpleName, String text) {}

  private Sources() {}

  static List<Source> types() {
    List<Source> types = new ArrayList<>();
    for (Path file : files()) {
      String name = MoreFiles.getNameWithoutExtension(file);
      if (!name.endsWith("-info")) {
        String text = read(file);
        types.add(new Source(matches(PACKAGE, text).findFirst().orElseThrow(), name, text));
      }
    }
    return types;
  }

  /** The packages that are exported to everyone. */
  static Set<String> exportedPackages() {
    return files().stream()
        .filter(file -> file.endsWith("module-info.java"))
        .flatMap(file -> matches(EXPORT, read(file)))
        .collect(Collectors.toSet());
  }

  /** The first group of each match. */
  static Stream<String> matches(Pattern pattern, String text) {
    return pattern.matcher(text).results().map(match -> match.group(1));
  }

  private static List<Path> files() {
    List<Path> files = new ArrayList<>();
    try (Stream<Path> modules = Files.list(Path.of(".."))) {
      for (Path root : modules.map(module -> module.resolve("src/main/java")).sorted().toList()) {
        if (Files.isDirectory(root)) {
          try (Stream<Path> tree = Files.walk(root)) {
            tree.filter(file -> file.toString().endsWith(".java")).sorted().forEach(files::add);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return files;
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
