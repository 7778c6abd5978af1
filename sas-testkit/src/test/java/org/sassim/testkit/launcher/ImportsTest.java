package org.sassim.testkit.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.ClassPath;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportsTest {
  @TempDir Path folder;

  @Test
  void takesWhatTheLibraryExportsToEveryone() throws IOException {
    String classes = compile("org.sassim.one");
    String jar = folder.resolve("two.jar").toString();
    runTool("jar", List.of("-cf", jar, "-C", compile("org.sassim.two"), "."));

    assertThat(Imports.libraryPackages(List.of(jar, classes, compile("org.other"), "missing")))
        .containsExactly("org.sassim.one.api", "org.sassim.two.api");
  }

  /** A public type named like one of java.util, say, would make both ambiguous in every script. */
  @Test
  void everyExportedTypeGoesByItsSimpleName() throws Exception {
    ClassPath classes = ClassPath.from(getClass().getClassLoader());
    StringBuilder script = new StringBuilder("void useAll() {\nDuration.class.getName();\n");
    for (String exported : Imports.libraryPackages(Launcher.classPath())) {
      classes.getTopLevelClasses(exported).stream()
          .filter(type -> Modifier.isPublic(type.load().getModifiers()))
          .forEach(type -> script.append(type.getSimpleName()).append(".class.getName();\n"));
    }
    Path file = Files.writeString(folder.resolve("a.jsh"), script.append("}"));

    assertThat(Outcome.inProcess(file.toString())).isEqualTo(new Outcome(0, "", ""));
  }

  /**
   * JShell of JDK 25 cannot declare a variable of a type such as {@code Pending<@Nullable Void>}.
   */
  @Test
  void noExportedMethodReturnsAnAnnotatedTypeArgument() throws IOException {
    ClassPath classes = ClassPath.from(getClass().getClassLoader());
    List<Method> methods =
        Imports.libraryPackages(Launcher.classPath()).stream()
            .flatMap(exported -> classes.getTopLevelClasses(exported).stream())
            .flatMap(type -> Arrays.stream(type.load().getMethods()))
            .toList();

    assertThat(methods).isNotEmpty();
    assertThat(methods)
        .filteredOn(method -> method.getAnnotatedReturnType().toString().matches(".*<.*@.*"))
        .isEmpty();
  }

  private String compile(String module) throws IOException {
    Path sources = Files.createDirectory(folder.resolve(module));
    String classes = folder.resolve(module + "-classes").toString();
    String descriptor =
        "module M { exports M.api; exports M.shared to java.sql; }".replace("M", module);
    List<String> args = new ArrayList<>(List.of("-d", classes));
    args.add(Files.writeString(sources.resolve("module-info.java"), descriptor).toString());
    for (String name : List.of("api", "shared", "hidden")) {
      String source = "package " + module + "." + name + "; class Member {}";
      args.add(Files.writeString(sources.resolve(name + ".java"), source).toString());
    }
    runTool("javac", args);
    return classes;
  }

  private static void runTool(String name, List<String> args) {
    ToolProvider tool = ToolProvider.findFirst(name).orElseThrow();
    assertThat(tool.run(System.out, System.err, args.toArray(String[]::new))).isZero();
  }
}
