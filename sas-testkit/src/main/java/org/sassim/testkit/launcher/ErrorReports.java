package org.sassim.testkit.launcher;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.EvalException;
import jdk.jshell.JShell;
import jdk.jshell.JShellException;
import jdk.jshell.Snippet;
import jdk.jshell.UnresolvedReferenceException;
import org.jspecify.annotations.Nullable;
import org.sassim.testkit.launcher.ScriptSplitter.Piece;

/** Turns JShell's errors, which speak of snippets, into reports that name a file and a line. */
final class ErrorReports {
  private static final int MAX_FRAMES = 30;

  private final JShell shell;

  /** By the file name that JShell gives a snippet in stack traces. */
  private final Map<String, Piece> pieces = new HashMap<>();

  ErrorReports(JShell shell) {
    this.shell = shell;
  }

  void remember(Snippet snippet, Piece piece) {
    pieces.putIfAbsent(fileName(snippet), piece);
  }

  ScriptException notCompiled(Snippet snippet) {
    Piece piece = requireNonNull(pieces.get(fileName(snippet)));
    String errors =
        shell
            .diagnostics(snippet)
            .filter(Diag::isError)
            .map(error -> describe(piece, error))
            .collect(joining("\n"));
    if (errors.isEmpty() && snippet instanceof DeclarationSnippet declaration) {
      errors =
          shell
              .unresolvedDependencies(declaration)
              .map(symbol -> piece.error(firstUse(piece, symbol), "cannot find " + symbol))
              .collect(joining("\n"));
    }
    return new ScriptException(errors.isEmpty() ? piece.error(0, "this does not compile") : errors);
  }

  private static String describe(Piece piece, Diag error) {
    // This location is the class that JShell wraps around the snippet.
    String message =
        error.getMessage(Locale.ROOT).replaceAll("(?m)\\R\\s*location: class\\s*$", "");
    return piece.error((int) Math.max(0, error.getPosition()), message);
  }

  /** JShell gives no position for a missing symbol, only a text such as "method f(int)". */
  private static int firstUse(Piece piece, String symbol) {
    String name = symbol.replaceFirst("^\\w+ ", "").replaceFirst("\\(.*", "");
    Matcher use = Pattern.compile("\\b" + Pattern.quote(name) + "\\b").matcher(piece.source());
    return use.find() ? use.start() : 0;
  }

  ScriptException thrown(Piece running, JShellException exception) {
    String place = running.place(1);
    for (StackTraceElement frame : exception.getStackTrace()) {
      String inScript = placeInScript(frame);
      if (inScript != null) {
        place = inScript;
        break;
      }
    }
    StringBuilder report = new StringBuilder();
    String heading = place + ": ";
    for (Throwable cause = exception; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnresolvedReferenceException unresolved) {
        return new ScriptException(
            notCompiled(unresolved.getSnippet()).getMessage()
                + "\n\tneeded at "
                + running.place(1));
      }
      report
          .append(heading)
          .append(cause instanceof EvalException e ? e.getExceptionClassName() : "");
      if (cause.getMessage() != null) {
        report.append(": ").append(cause.getMessage());
      }
      appendFrames(report, Arrays.asList(cause.getStackTrace()));
      heading = "\nCaused by: ";
    }
    return new ScriptException(report.toString());
  }

  private void appendFrames(StringBuilder report, List<StackTraceElement> frames) {
    for (StackTraceElement frame : frames.subList(0, Math.min(frames.size(), MAX_FRAMES))) {
      String inScript = placeInScript(frame);
      report.append("\n\tat ").append(inScript == null ? frame : inScript);
    }
    if (frames.size() > MAX_FRAMES) {
      report.append("\n\t... ").append(frames.size() - MAX_FRAMES).append(" more");
    }
  }

  private @Nullable String placeInScript(StackTraceElement frame) {
    Piece piece = pieces.get(frame.getFileName());
    return piece == null ? null : piece.place(frame.getLineNumber());
  }

  private static String fileName(Snippet snippet) {
    return "#" + snippet.id();
  }
}
