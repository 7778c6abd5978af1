package org.sassim.testkit.launcher;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.CompletionInfo;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a script into snippets and commands. As at JShell's prompt, a line that is complete needs no
 * semicolon. Unlike there, the next line can be seen, so a leading dot, operator or {@code else}
 * continues the snippet as it would in Java.
 */
final class ScriptSplitter {
  /** A snippet or a command, and the offset at which it starts. */
  record Piece(Script script, int offset, String source) {
    boolean isCommand() {
      return COMMAND.matcher(source).lookingAt();
    }

    String error(int position, String message) {
      return script.error(offset + position, message);
    }

    /** The file and line of this piece's own line {@code line}, counted from 1. */
    String place(int line) {
      int at = offset;
      for (int i = 1; i < line; i++) {
        at = script.nextLine(at);
      }
      return script.place(at);
    }
  }

  private static final Pattern COMMAND = Pattern.compile("/\\p{Alpha}");
  private static final Pattern ANNOTATION = Pattern.compile("@[\\w.]+(\\([^()]*\\))?");
  private static final Pattern BLANK = Pattern.compile("\\s+|//[^\n]*|/\\*(?s:.*?)\\*/");

  /**
   * What joins a line to the one before. If that ended for good, the analysis cuts there anyway.
   */
  private static final Pattern CONTINUATION =
      Pattern.compile(
          "[.,?:*%&|^=>{]|!=|<(?!\\w)|\\+(?!\\+)|-(?!-)|/[\\s(\\d=]"
              + "|(else|catch|finally|instanceof)(?![\\w$])");

  private final Script script;
  private final String text;
  private final SourceCodeAnalysis analysis;
  private int position;

  ScriptSplitter(Script script, SourceCodeAnalysis analysis) {
    this.script = script;
    this.text = script.text();
    this.analysis = analysis;
  }

  /** Returns null at the end of the script. */
  @Nullable Piece next() throws ScriptException {
    int start = skipBlanks(position);
    if (start == text.length()) {
      return null;
    }
    if (startsWith(COMMAND, start)) {
      position = script.nextLine(start);
      return new Piece(script, start, text.substring(start, position).strip());
    }
    int end = skipAnnotations(start);
    while (end < text.length()) {
      end = script.nextLine(end);
      CompletionInfo info = analysis.analyzeCompletion(text.substring(start, end));
      if (info.completeness().isComplete()) {
        position = end - info.remaining().length();
        int next = skipBlanks(position);
        if (next < end || !startsWith(CONTINUATION, next)) {
          return new Piece(script, start, info.source());
        }
      }
    }
    throw new ScriptException(
        script.error(
            start, "the file ends before this is complete. Is a closing bracket missing?"));
  }

  /** Whether the rest declares or imports a method of this name, or opens a file that might. */
  boolean mayDeclareLater(String method) {
    String declaration = "\\b" + method + "\\s*\\([^;]*?\\)\\s*(\\{|throws\\b)";
    return Pattern.compile("/open|import\\s+static|" + declaration).matcher(text).find(position);
  }

  /** JShell takes an annotation on a line of its own for a whole snippet. */
  private int skipAnnotations(int from) {
    Matcher annotation = ANNOTATION.matcher(text);
    int at = from;
    while (annotation.region(at, text.length()).lookingAt()) {
      at = skipBlanks(annotation.end());
    }
    return at;
  }

  private int skipBlanks(int from) {
    Matcher blank = BLANK.matcher(text);
    int at = from;
    while (blank.region(at, text.length()).lookingAt()) {
      at = blank.end();
    }
    return at;
  }

  private boolean startsWith(Pattern pattern, int at) {
    return pattern.matcher(text).region(at, text.length()).lookingAt();
  }
}
