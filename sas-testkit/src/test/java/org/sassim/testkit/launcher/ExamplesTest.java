package org.sassim.testkit.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import com.google.common.io.MoreFiles;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Event;
import org.junit.platform.testkit.engine.Events;

/** Today's examples run, and so do those of every release, unchanged. */
class ExamplesTest {
  private static final Path EXAMPLES = Outcome.ROOT.resolve("docs/examples");
  private static final Path RELEASES = Outcome.ROOT.resolve(".release/examples");

  @TempDir Path scratch;

  @TestFactory
  Stream<DynamicTest> everyExampleRunsAndPrints() throws IOException {
    // Those for Linux print nothing by themselves, and LinuxLauncherTest runs them.
    List<Path> examples =
        files(EXAMPLES, ".jsh").stream()
            .filter(file -> !file.startsWith(EXAMPLES.resolve("linux")))
            .toList();
    Path beside = Files.createDirectories(scratch.resolve("docs/examples"));
    for (Path source : files(EXAMPLES, ".c")) {
      Files.copy(source, beside.resolve(source.getFileName()));
    }
    assertThat(examples).contains(EXAMPLES.resolve("first-domain.jsh"));
    return examples.stream()
        .map(file -> dynamicTest(file.getFileName().toString(), () -> run(file)));
  }

  @TestFactory
  List<DynamicTest> theExamplesAndTheTutorialOfEveryReleaseRun() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (Path archive : files(RELEASES, ".zip")) {
      Path release = unpack(archive);
      assertThat(release.resolve("first-domain.jsh")).exists();
      for (Path example : files(release, ".jsh")) {
        // One that is still the same has run as today's.
        Path today = EXAMPLES.resolve(example.getFileName());
        if (!Files.exists(today) || Files.mismatch(today, example) >= 0) {
          tests.add(dynamicTest(scratch.relativize(example).toString(), () -> run(example)));
        }
      }
      tests.add(dynamicTest(release.getFileName() + "/tutorial", () -> runTutorial(release)));
    }
    assertThat(tests).isNotEmpty();
    return tests;
  }

  private void run(Path example) throws Exception {
    Outcome outcome = Outcome.of(Outcome.launcher(scratch, example.toString()), scratch, "");

    assertThat(outcome.status()).as("%s%n%s", example, outcome.err()).isZero();
    assertThat(outcome.out()).as("output of %s", example).isNotBlank();
  }

  private static void runTutorial(Path release) throws Exception {
    List<Path> sources = files(release.resolve("tutorial"), ".java");
    Path classes = Files.createDirectories(release.resolve("classes"));
    String classPath = String.join(File.pathSeparator, Launcher.classPath());
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-cp", classPath, "-d", classes.toString()));
    sources.forEach(source -> arguments.add(source.toString()));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .as("the compiler's exit status")
        .isZero();

    try (TutorialLoader loader = new TutorialLoader(classes)) {
      List<DiscoverySelector> selectors = new ArrayList<>();
      for (Path source : sources) {
        String name = "com.example." + MoreFiles.getNameWithoutExtension(source);
        selectors.add(selectClass(loader.loadClass(name)));
      }
      for (String engine : List.of("junit-jupiter", "jqwik")) {
        Events events =
            EngineTestKit.engine(engine)
                .selectors(selectors.toArray(DiscoverySelector[]::new))
                .configurationParameter("jqwik.database", "")
                .configurationParameter("jqwik.reporting.onlyfailures", "true")
                .execute()
                .allEvents();
        assertThat(events.failed().list()).isEmpty();
        assertThat(events.succeeded().stream().map(Event::getTestDescriptor))
            .anyMatch(descriptor -> descriptor.isTest());
      }
    }
  }

  private Path unpack(Path archive) throws IOException {
    Path folder = scratch.resolve(MoreFiles.getNameWithoutExtension(archive));
    try (FileSystem zip = FileSystems.newFileSystem(archive)) {
      Path root = zip.getPath("/");
      for (Path file : files(root, "")) {
        Path copy = folder.resolve(root.relativize(file).toString());
        Files.createDirectories(copy.getParent());
        Files.copy(file, copy);
      }
    }
    return folder;
  }

  private static List<Path> files(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(file -> Files.isRegularFile(file) && file.toString().endsWith(ending))
          .sorted()
          .toList();
    }
  }

  /** Prefers a release's tutorial to today's, whose classes have the same names. */
  private static final class TutorialLoader extends URLClassLoader {
    TutorialLoader(Path classes) throws IOException {
      super(new URL[] {classes.toUri().toURL()}, ExamplesTest.class.getClassLoader());
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      if (!name.startsWith("com.example.")) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }
}
