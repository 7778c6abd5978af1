package org.sassim.testkit.launcher;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The shell script, in a tiny project whose "build" copies a source and whose "Java" prints it. */
@DisabledOnOs(OS.WINDOWS)
class SasCommandTest {
  private static final List<String> UTILITIES =
      List.of(
          "bash",
          "cat",
          "chmod",
          "cksum",
          "dirname",
          "find",
          "ln",
          "ls",
          "mkdir",
          "mktemp",
          "mv",
          "readlink",
          "rm",
          "sleep",
          "sort",
          "tail",
          "touch",
          "tr",
          "wc");

  @TempDir Path folder;
  private Path project;
  private Path sources;
  private Path bin;

  @BeforeEach
  void createProject() throws IOException {
    project = folder.resolve("my project");
    sources = Files.createDirectories(project.resolve("sas-phy/src/main"));
    Files.copy(Outcome.ROOT.resolve("sas"), project.resolve("sas"), COPY_ATTRIBUTES);
    Files.createFile(project.resolve("pom.xml"));
    Files.createFile(project.resolve("sas-phy/pom.xml"));
    Files.writeString(sources.resolve("A"), "a");

    bin = Files.createDirectory(folder.resolve("bin"));
    for (String name : UTILITIES) {
      Path real =
          Stream.of("/bin", "/usr/bin")
              .map(dir -> Path.of(dir, name))
              .filter(Files::exists)
              .findFirst()
              .orElseThrow();
      install(name, "exec " + real + " \"$@\"");
    }
    install("javac", "echo javac 17.0.1");
    install(
        "java",
        """
        lib=${3%/*}; shift 3
        case $1 in
          -XX:ArchiveClassesAtExit=*) echo run >>"$lib/trainings"; echo classes >"${1#*=}"; exit "${TRAINING_STATUS:-0}";;
          -XX:SharedArchiveFile=*) cat "${1#*=}" >>"$lib/shared"; shift 2;;
        esac
        cat "$lib/built"; shift; printf '[%s]' "$@"; exit 3
        """);
    install(
        "mvn",
        """
        echo compiling; sleep "${BUILD_SECONDS:-0}"
        for argument; do lib=${argument#*=}/lib; done
        mkdir "$lib" && cat sas-phy/src/main/* >"$lib/built"
        """);
  }

  @Test
  void buildsOnceAndKeepsStandardOutputForTheScript() throws Exception {
    assertThat(run("my file.jsh"))
        .isEqualTo(new Outcome(3, "a[my file.jsh]", "sas: building\ncompiling\n"));
    assertThat(run("x")).isEqualTo(new Outcome(3, "a[x]", ""));
  }

  @Test
  void buildsAgainWhenASourceIsAddedChangedOrDeleted() throws Exception {
    Files.writeString(sources.resolve("B"), "b");
    assertThat(run("x").out()).isEqualTo("ab[x]");
    Files.writeString(sources.resolve("B"), "c");
    assertThat(run("x").out()).isEqualTo("ac[x]");
    Files.delete(sources.resolve("A"));
    assertThat(run("x").out()).isEqualTo("c[x]");
  }

  @Test
  void keepsOnlyTheLastBuilds() throws Exception {
    for (int i = 0; i < 7; i++) {
      Files.writeString(sources.resolve("A"), "v" + i);
      assertThat(run("x").out()).isEqualTo("v" + i + "[x]");
    }
    assertThat(project.resolve("target/launcher").toFile().list()).hasSize(5);
  }

  @Test
  void archivesTheClassesOnceAndUsesThemAtEachStart() throws Exception {
    run("x");
    run("x");

    assertThat(lib().resolve("trainings")).hasContent("run");
    assertThat(lib().resolve("shared")).hasContent("classes\nclasses");

    Files.writeString(
        lib().toFile().listFiles(file -> file.getName().endsWith(".jsa"))[0].toPath(), "cut");
    run("x");
    assertThat(lib().resolve("shared")).hasContent("classes\nclasses\nclasses");
  }

  @Test
  void doesWithoutAnArchiveThatCouldNotBeMade() throws Exception {
    ProcessBuilder command = command(project.resolve("sas"), "x");
    command.environment().put("TRAINING_STATUS", "1");
    assertThat(Outcome.of(command, folder, "").out()).isEqualTo("a[x]");

    assertThat(run("x")).isEqualTo(new Outcome(3, "a[x]", ""));
    assertThat(lib().resolve("trainings")).hasContent("run");
    assertThat(lib().resolve("shared")).doesNotExist();
  }

  @Test
  void worksThroughAChainOfLinks() throws Exception {
    Path relative = Files.createSymbolicLink(bin.resolve("one"), Path.of("../my project/sas"));
    Path absolute = Files.createSymbolicLink(folder.resolve("two"), relative);

    assertThat(Outcome.of(command(absolute, "x"), folder, "").out()).isEqualTo("a[x]");
  }

  @Test
  void twoAtOnceShareOneBuild() throws Exception {
    FutureTask<Outcome> other = new FutureTask<>(this::runWithSlowBuild);
    new Thread(other).start();
    List<Outcome> outcomes = List.of(runWithSlowBuild(), other.get());

    assertThat(outcomes).extracting(Outcome::out).containsOnly("a[x]");
    assertThat(outcomes).filteredOn(outcome -> outcome.err().contains("compiling")).hasSize(1);
  }

  @Test
  void ignoresTheLockOfAKilledBuild() throws Exception {
    Path builds = Files.createDirectories(project.resolve("target/launcher"));
    Files.createSymbolicLink(builds.resolve("lock"), Path.of("2147483647"));

    assertThat(run("x")).isEqualTo(new Outcome(3, "a[x]", "sas: building\ncompiling\n"));
  }

  @Test
  void aFailedBuildDoesNotRunTheOldOne() throws Exception {
    assertThat(run("x").out()).isEqualTo("a[x]");
    Files.writeString(sources.resolve("A"), "broken");
    install("mvn", "exit 1");

    assertThat(run("x")).isEqualTo(new Outcome(1, "", "sas: building\nsas: the build failed\n"));
  }

  @Test
  void namesTheMissingTool() throws Exception {
    Files.delete(bin.resolve("mvn"));
    assertThat(run("x").err()).contains("mvn is not on the PATH");
    install("javac", "echo javac 11.0.2");
    assertThat(run("x").err()).contains("needs JDK 17 or later, but found javac 11.0.2");
    Files.delete(bin.resolve("java"));
    assertThat(run("x").err()).contains("java is not in the PATH");
  }

  private Path lib() {
    return project.resolve("target/launcher").toFile().listFiles()[0].toPath();
  }

  private Outcome runWithSlowBuild() throws Exception {
    ProcessBuilder command = command(project.resolve("sas"), "x");
    command.environment().put("BUILD_SECONDS", "1");
    return Outcome.of(command, folder, "");
  }

  private Outcome run(String argument) throws Exception {
    return Outcome.of(command(project.resolve("sas"), argument), folder, "");
  }

  private ProcessBuilder command(Path sas, String argument) {
    ProcessBuilder builder =
        new ProcessBuilder(sas.toString(), argument).directory(folder.toFile());
    builder.environment().clear();
    builder.environment().put("PATH", bin.toString());
    return builder;
  }

  private void install(String name, String body) throws IOException {
    Path tool = Files.writeString(bin.resolve(name), "#!/bin/sh\n" + body + "\n");
    assertThat(tool.toFile().setExecutable(true)).isTrue();
  }
}
