package org.sassim.testkit.launcher;

import com.google.common.collect.ImmutableList;
import java.io.File;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.VarSnippet;
import org.sassim.testkit.launcher.ScriptSplitter.Piece;

/** Runs a script in this process, and stops at its first error, which JShell itself does not. */
final class ScriptRunner implements AutoCloseable {
  private static final int MAX_OPEN_DEPTH = 16;
  private static final ImmutableList<String> PRELUDE = ImmutableList.of("help", "save");

  /** What JShell's {@code /open PRINTING} offers. */
  private static final Script PRINTING =
      new Script(
          "PRINTING",
          """
          void print(Object value) { System.out.print(value); }
          void println(Object value) { System.out.println(value); }
          void println() { System.out.println(); }
          void printf(String format, Object... values) { System.out.printf(format, values); }
          """);

  private final InProcessExecution execution = new InProcessExecution();
  private final JShell shell;
  private final ErrorReports reports;
  private final Deque<ScriptSplitter> openScripts = new ArrayDeque<>();

  ScriptRunner(List<String> classPath) {
    shell = JShell.builder().executionEngine(execution, Map.of()).compilerOptions("-g").build();
    reports = new ErrorReports(shell);
    classPath.forEach(shell::addToClasspath);
    shell.eval(Imports.asOneSnippet(classPath));
  }

  /**
   * Returns the status of the script's {@code /exit}, or 0. Without {@code keepsVariables}, {@link
   * #variable} may find none.
   */
  int run(Script script, boolean keepsVariables) throws ScriptException {
    if (!keepsVariables && ranAsBlock(script)) {
      return 0;
    }
    open(script);
    OptionalInt exit = OptionalInt.empty();
    while (exit.isEmpty() && !openScripts.isEmpty()) {
      Piece piece = openScripts.element().next();
      if (piece == null) {
        openScripts.pop();
      } else if (piece.isCommand()) {
        exit = command(piece);
      } else {
        evaluate(piece);
      }
    }
    requireAllResolved();
    return exit.orElse(0);
  }

  /** The value of a variable that the script has declared. */
  Optional<Object> variable(String name) {
    boolean evaluated =
        shell.eval("(Object) " + name).stream()
            .allMatch(event -> event.status() == Snippet.Status.VALID && event.exception() == null);
    return evaluated ? Optional.ofNullable(execution.lastValue()) : Optional.empty();
  }

  /** Returns false if nothing has run, since the script is not one for a {@link Block}. */
  private boolean ranAsBlock(Script script) throws ScriptException {
    Block block = Block.of(script, shell.sourceCodeAnalysis()).orElse(null);
    if (block == null) {
      return false;
    }
    Piece whole = block.asPiece();
    SnippetEvent event = shell.eval(whole.source()).get(0);
    reports.remember(event.snippet(), whole);
    if (event.exception() != null) {
      throw reports.thrown(block.running(), event.exception());
    }
    return event.status() == Snippet.Status.VALID;
  }

  private void open(Script script) {
    openScripts.push(new ScriptSplitter(script, shell.sourceCodeAnalysis()));
  }

  private List<SnippetEvent> evaluate(Piece piece) throws ScriptException {
    List<SnippetEvent> events = shell.eval(piece.source());
    if (importFromPrelude(events)) {
      events = shell.eval(piece.source());
    }
    events.forEach(event -> reports.remember(event.snippet(), piece));
    for (SnippetEvent event : events) {
      if (event.exception() != null) {
        throw reports.thrown(piece, event.exception());
      }
      if (event.status() == Snippet.Status.REJECTED
          || (isUnresolved(event.status()) && !canWait(event))) {
        throw reports.notCompiled(event.snippet());
      }
    }
    return events;
  }

  /**
   * Imports a method of the {@link Prelude} once a snippet misses it. An earlier import could take
   * the place of the script's own method of that name, which a declaration may use before it
   * exists.
   */
  private boolean importFromPrelude(List<SnippetEvent> events) {
    boolean imported = false;
    for (SnippetEvent event : events) {
      if (event.causeSnippet() != null || event.status() == Snippet.Status.VALID) {
        continue;
      }
      for (String name : PRELUDE) {
        if (misses(event.snippet(), name)
            && !(canWait(event)
                && openScripts.stream().anyMatch(open -> open.mayDeclareLater(name)))) {
          shell.eval("import static " + Prelude.class.getName() + "." + name + ";");
          imported = true;
        }
      }
    }
    return imported;
  }

  private boolean misses(Snippet snippet, String method) {
    Stream<String> missing =
        snippet instanceof DeclarationSnippet declaration
            ? shell.unresolvedDependencies(declaration)
            : Stream.empty();
    return Stream.concat(
            missing, shell.diagnostics(snippet).map(error -> error.getMessage(Locale.ROOT)))
        .anyMatch(
            text -> Pattern.compile("(^|symbol: +)method " + method + "\\(").matcher(text).find());
  }

  private void requireAllResolved() throws ScriptException {
    for (Snippet snippet : shell.snippets().toList()) {
      if (snippet instanceof DeclarationSnippet && isUnresolved(shell.status(snippet))) {
        throw reports.notCompiled(snippet);
      }
    }
  }

  /** Methods and classes may refer to what comes later. A variable's initializer cannot wait. */
  private static boolean canWait(SnippetEvent event) {
    return isUnresolved(event.status()) && !(event.snippet() instanceof VarSnippet);
  }

  private static boolean isUnresolved(Snippet.Status status) {
    return status == Snippet.Status.RECOVERABLE_DEFINED
        || status == Snippet.Status.RECOVERABLE_NOT_DEFINED;
  }

  /** Returns the exit status if the command ends the script. */
  private OptionalInt command(Piece piece) throws ScriptException {
    String name = piece.source().replaceFirst("(?s)^(/\\p{Alpha}+).*", "$1");
    String argument = piece.source().substring(name.length()).strip();
    switch (name) {
      case "/exit", "/exi", "/ex" -> {
        return OptionalInt.of(exitStatus(piece, argument));
      }
      case "/open" -> open(scriptToOpen(piece, argument));
      case "/set" -> {} // Settings of the prompt mean nothing to a script.
      default ->
          throw new ScriptException(
              piece.error(
                  0, name + " is not a command for scripts. They can use /exit and /open."));
    }
    return OptionalInt.empty();
  }

  private int exitStatus(Piece piece, String argument) throws ScriptException {
    int offset = piece.offset() + piece.source().length() - argument.length();
    List<SnippetEvent> events =
        argument.equals(";") ? List.of() : evaluate(new Piece(piece.script(), offset, argument));
    if (events.isEmpty()) {
      return 0;
    }
    // The system keeps 8 bits, which would turn a failure of 256 into success.
    String value = events.get(0).value();
    if (value == null || !value.matches("-?\\d{1,3}") || Math.abs(Integer.parseInt(value)) > 255) {
      throw new ScriptException(piece.error(0, "/exit needs an int from -255 to 255"));
    }
    return Integer.parseInt(value);
  }

  /** Looks in the working directory, as JShell does, and then beside the script. */
  private Script scriptToOpen(Piece piece, String file) throws ScriptException {
    if (file.isEmpty()) {
      throw new ScriptException(piece.error(0, "/open needs a file"));
    }
    if (openScripts.size() == MAX_OPEN_DEPTH) {
      throw new ScriptException(
          piece.error(0, "/open is nested too deeply. Does a file open itself?"));
    }
    if (file.equals(PRINTING.name())) {
      return PRINTING;
    }
    File beside = new File(new File(piece.script().name()).getParent(), file);
    try {
      return Script.read(!new File(file).exists() && beside.exists() ? beside.getPath() : file);
    } catch (ScriptException e) {
      throw new ScriptException(piece.error(0, String.valueOf(e.getMessage())));
    }
  }

  @Override
  public void close() {
    shell.close();
  }
}
