package org.sassim.testkit.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LauncherTest {
  @TempDir Path folder;

  @Test
  void acceptsTheHabitsOfJavaAndOfJShell() throws Exception {
    Outcome outcome =
        run(
            """
            #!/usr/bin/env sas
            /set feedback silent
            /open PRINTING
            int a = 1 // no semicolon
            int b = 2; int c = 3
            ++c
            var names = Stream.of("x", "y")
                // a comment inside the chain

                .map(String::toUpperCase)
                .toList()
            println(names)
            int sum = a
                + b
                + c;
            println(sum > 6
                ? Duration.ofSeconds(sum)
                : "small")
            if (a == 2) {
              println("two");
            }
            else if (a == 3) println("three");
            else {
              println("one");
            }
            try {
              Integer.parseInt("x");
            }
            catch (NumberFormatException e) {
              println("caught");
            }
            finally {
              println("finally");
            }
            do {
              a++;
            }
            while (a < 5);
            {
              println(a);
            }
            int twice()
            {
              return 2 * later();
            }
            int later() { return 21; }
            int beforeTypeParameters = 0
            <T> T same(T value) { return value; }
            println(same(twice())) /* a comment
            /exit 9
            */
            @FunctionalInterface
            interface Named { String name(); }
            var unprintable = new Object()
            {
              public String toString() { throw new IllegalStateException(); }
            }
            print(\"""
                /exit 8
                .text
                \""")
            """);

    assertThat(outcome)
        .isEqualTo(
            new Outcome(0, "[X, Y]\nPT7S\none\ncaught\nfinally\n5\n42\n/exit 8\n.text\n", ""));
  }

  static Stream<Arguments> failures() {
    return Stream.of(
        arguments("int x =\n  \"text\"", 3, "incompatible types"),
        arguments("int x = 1; nothing()", 2, "method nothing()"),
        arguments("int a = 1,\n  b = nothing", 3, "variable nothing"),
        arguments("\nMissing m = null", 3, "class Missing"),
        arguments("import no.such.Type", 2, "no.such"),
        arguments("void neverCalled() {\n  nothing();\n}", 3, "method nothing()"),
        arguments("void early() {\n  late();\n}\nearly()\nvoid late() {}", 3, "a.jsh:5"),
        arguments("void f() {\n  nothing();\n}\n/exit", 3, "method nothing()"),
        arguments("\nfor (;;) {\n  int x;", 3, "ends before this is complete"),
        arguments("/* never closed\nint x", 2, "ends before this is complete"),
        arguments("String s = \"never closed\nint x", 2, "unclosed string"),
        arguments("int x = 1;\n}\nint y", 3, "illegal start"),
        arguments("int x = 1;\n.toString()", 3, "illegal start"),
        arguments("int x = 1\nList.of()\n  .get(x)", 4, "IndexOutOfBoundsException"),
        arguments("int f(int x) {\n  return 1 / x;\n}\nf(0)", 3, "at FOLDER/a.jsh:5"),
        arguments(
            "throw new Error(\"a\", new IOException(\"b\"))",
            2,
            "Caused by: java.io.IOException: b"),
        arguments("int f() { return f(); }\nf()", 2, "StackOverflowError"),
        arguments("/vars", 2, "/vars is not a command for scripts"),
        arguments("/exit \"no\"", 2, "/exit needs an int"),
        arguments("/exit 256", 2, "/exit needs an int"),
        arguments("/open nowhere.jsh", 2, "nowhere.jsh: no such file"));
  }

  @ParameterizedTest
  @MethodSource("failures")
  void aFailureNamesFileAndLine(String source, int line, String cause) throws Exception {
    Outcome outcome = run("System.out.print(\"before\")\n" + source + "\n");

    assertThat(outcome.err().replace(folder.toString(), "FOLDER"))
        .startsWith("FOLDER/a.jsh:" + line + ": ")
        .contains(cause)
        .doesNotContain("REPL", "jdk.jshell", "launcher");
    assertThat(outcome.out()).isEqualTo("before");
    assertThat(outcome.status()).isEqualTo(1);
  }

  @Test
  void plainStatementsAreCompiledOnceAndKeepTheirLines() throws Exception {
    Outcome outcome =
        run(
            """
        var first = new Error().getStackTrace()[0]; // a comment
        var silent = new Error("silent") // and no semicolon

        System.out.print(first.getClassName().equals(
            new Error().getStackTrace()[0].getClassName()));
        silent.setStackTrace(new StackTraceElement[0]);
        if (true) throw silent;
        System.out.print("after");
        """);

    assertThat(outcome.out()).isEqualTo("true");
    assertThat(outcome.err()).startsWith(folder.resolve("a.jsh") + ":7: java.lang.Error: silent");
    assertThat(run("int a = 0\n\nint b = 1 +\n  List.of(1).get(1);\nb++").err())
        .contains("a.jsh:4: ");
  }

  @Test
  void variablesCanStillBeRedeclaredCapturedAndLeftWithoutAValue() throws Exception {
    assertThat(run("int n;\nRunnable r = () -> n++;\nr.run();\nvar r = n;\nSystem.out.print(r);"))
        .isEqualTo(new Outcome(0, "1", ""));
  }

  @Test
  void stopsAtTheFirstErrorAndPointsAtIt() throws Exception {
    Outcome outcome = run("int x = 1; int y = z;\nSystem.out.print(\"after\")");

    assertThat(outcome.err()).endsWith("int x = 1; int y = z;\n                   ^\n");
    assertThat(outcome.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "/exit, 0",
    "/exit;, 0",
    "/exit // done, 0",
    "/exit 3, 3",
    "/exit x, 4",
    "/exit x + 1;, 5"
  })
  void exitEndsTheScript(String command, int status) throws Exception {
    assertThat(run("int x = 4\n" + command + "\nSystem.out.print(x)"))
        .isEqualTo(new Outcome(status, "", ""));
  }

  @Test
  void opensAScriptBesideThisOne() throws Exception {
    Path other =
        Files.writeString(folder.resolve("my lab.jsh"), "\nint f(int x) { return 6 / x; }");

    Outcome outcome = run("/open my lab.jsh\nSystem.out.print(f(2))\nf(0)");

    assertThat(outcome.out()).isEqualTo("3");
    assertThat(outcome.err()).startsWith(other + ":2: java.lang.ArithmeticException");
  }

  @Test
  void aScriptThatOpensItselfEnds() throws Exception {
    assertThat(run("/open a.jsh").err()).contains("a.jsh:1: error: /open is nested too deeply");
  }

  @Test
  void refusesWhatIsNotAScript() throws Exception {
    assertThat(Outcome.inProcess("none.jsh"))
        .isEqualTo(new Outcome(1, "", "none.jsh: no such file\n"));
    assertThat(Outcome.inProcess(folder.toString()).err()).startsWith(folder + ": cannot read it");
    assertThat(Outcome.inProcess("--fast").err()).contains("unexpected argument: --fast", "Usage");
    assertThat(Outcome.inProcess("a.jsh", "b.jsh").status()).isEqualTo(2);
    assertThat(Outcome.inProcess("--help").out()).startsWith("Usage");
  }

  @Test
  void endsDespiteAWaitingThreadAndLogsToStandardError() throws Exception {
    Files.writeString(
        folder.resolve("a.jsh"),
        """
        var first = Thread.currentThread()
        new Thread(() -> new Semaphore(0).acquireUninterruptibly()).start()
        org.slf4j.LoggerFactory.getLogger("lab").debug("hidden")
        org.slf4j.LoggerFactory.getLogger("lab").warn("shown")
        System.out.print(first == Thread.currentThread())
        """);

    Outcome outcome = Outcome.of(Outcome.launcher(folder, "a.jsh"), folder, "");

    assertThat(outcome.status()).isZero();
    assertThat(outcome.out()).isEqualTo("true");
    assertThat(outcome.err()).contains("WARN lab: shown").doesNotContain("hidden");
  }

  @Test
  void aScriptHasHelpAndSaveUnlessItBringsItsOwn() throws Exception {
    Outcome outcome =
        run(
            """
        import java.io.*;
        void early() { help(); }
        void help() { System.out.println("mine " + LinkRate.G3.name()); }
        early()
        void keep(Object report) { save(report, "FOLDER/a.txt"); }
        keep(List.of(1))
        """
                .replace("FOLDER", folder.toString()));

    assertThat(outcome)
        .isEqualTo(new Outcome(0, "mine G3\nWrote " + folder.resolve("a.txt").toUri() + "\n", ""));
    assertThat(folder.resolve("a.txt")).hasContent("[1]");
    assertThat(run("help(\"zon\")\nhelp(1)").out()).contains("host.zone(");
  }

  private Outcome run(String source) throws Exception {
    return Outcome.inProcess(Files.writeString(folder.resolve("a.jsh"), source).toString());
  }
}
