package org.sassim.testkit.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.common.io.Resources;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jdk.jshell.tool.JavaShellToolBuilder;

/** The prompt. JShell runs snippets in a second process, which lets it survive a runaway one. */
final class Shell {

  private static final String BANNER =
      """
      sas-sim: a simulated SAS-2 domain. The library is imported.
      Type help() for topics with lines to paste, or press Tab for names and Javadoc.
      """;

  private Shell() {}

  /** Returns the exit status. The properties are set in the process that runs the snippets. */
  static int open(List<String> classPath, Map<String, String> properties, PrintStream out)
      throws Exception {
    out.println(BANNER);
    offerJavadoc();
    String imports =
        String.join("\n", Imports.statements(classPath))
            + "\nimport static "
            + Prelude.class.getName()
            + ".*;\n";
    List<String> options =
        Lists.newArrayList(
            "--class-path",
            String.join(File.pathSeparator, classPath),
            "--startup",
            temporaryScript(imports),
            "--feedback",
            "sas",
            "--execution",
            ReadableValues.NAME,
            "-R-ea:REPL...");
    properties.forEach((name, value) -> options.add("-R-D" + name + "=" + value));
    // JShell's own feedback modes cut a value after 80 or 1,000 characters, and cannot be copied
    // this early. The start-up script is no place for ours, since that runs again at /reset.
    options.add(
        temporaryScript(
            Resources.toString(Resources.getResource(Shell.class, "feedback.jsh"), UTF_8)));
    return JavaShellToolBuilder.builder().start(options.toArray(String[]::new));
  }

  private static String temporaryScript(String text) throws IOException {
    Path file = Files.createTempFile("sas", ".jsh");
    file.toFile().deleteOnExit();
    return Files.writeString(file, text).toString();
  }

  /**
   * JShell reads Javadoc from sources, but has no option that names any beside the JDK's. So this
   * sets the field that its own tests use, which {@code ./sas} opens. Without that, Tab still has
   * signatures.
   */
  private static void offerJavadoc() throws IOException {
    String home = System.getProperty("sas.home");
    if (home == null) {
      return;
    }
    List<Path> sources = new ArrayList<>();

    try (DirectoryStream<Path> modules = Files.newDirectoryStream(Path.of(home), "sas-*")) {
      modules.forEach(module -> sources.add(module.resolve("src/main/java")));
    }
    Path ofJdk = Path.of(System.getProperty("java.home"), "lib", "src.zip");
    if (Files.isReadable(ofJdk)) {
      try (Stream<Path> modules = Files.list(FileSystems.newFileSystem(ofJdk).getPath("/"))) {
        modules.forEach(sources::add);
      }
    }
    try {
      Field field =
          Class.forName("jdk.jshell.SourceCodeAnalysisImpl")
              .getDeclaredField("availableSourcesOverride");
      field.setAccessible(true);
      field.set(null, sources);
    } catch (ReflectiveOperationException | InaccessibleObjectException e) {
      System.err.println("sas: Tab will show no Javadoc under this JDK: " + e);
    }
  }
}
