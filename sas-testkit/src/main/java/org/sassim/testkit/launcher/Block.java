package org.sassim.testkit.launcher;

import com.google.common.base.CharMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import jdk.jshell.SourceCodeAnalysis;
import org.sassim.testkit.launcher.ScriptSplitter.Piece;

/**
 * A whole script as one block, which takes one compilation instead of one for each statement. Its
 * variables become local. Most scripts to which that matters do not compile as a block, and run
 * statement by statement; {@link #NEEDS_SNIPPETS} names the others.
 */
public final class Block {
  /** Keeps the block's method well below the 8,000 bytes beyond which HotSpot only interprets. */
  private static final int LONGEST_TEXT = 4000;

  /** Declarations, constants, leaking pattern variables, JShell's $1, and a look at the heap. */
  private static final Pattern NEEDS_SNIPPETS =
      Pattern.compile(
          "^[\\w<>\\[\\]., ]+ \\w+\\([^=;]*\\{|(?<!\\.)\\b(class|interface|enum|record|import|static|final|return|instanceof)\\b|\\$\\d|\\bgc\\b|Reference\\b");

  /**
   * The number of the running statement, for an exception whose stack has no line of the script.
   */
  public static int statement;

  private final List<Piece> pieces;

  private Block(List<Piece> pieces) {
    this.pieces = pieces;
  }

  static Optional<Block> of(Script script, SourceCodeAnalysis analysis) {
    if (script.text().length() > LONGEST_TEXT) {
      return Optional.empty();
    }
    List<Piece> pieces = new ArrayList<>();
    ScriptSplitter ahead = new ScriptSplitter(script, analysis);
    try {
      for (Piece piece = ahead.next(); piece != null; piece = ahead.next()) {
        if (piece.isCommand() || NEEDS_SNIPPETS.matcher(piece.source()).find()) {
          return Optional.empty();
        }
        pieces.add(piece);
      }
    } catch (ScriptException incomplete) {
      return Optional.empty(); // It is reported when the statements before it have run.
    }
    return pieces.size() < 2 ? Optional.empty() : Optional.of(new Block(pieces));
  }

  /** Each statement stays on its line, so that stack traces point into the script. */
  Piece asPiece() {
    Piece first = pieces.get(0);
    StringBuilder source = new StringBuilder("{");
    for (int i = 0; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      int lines = lineFeedsIn(first.script().text().substring(first.offset(), piece.offset()));
      source.append("\n".repeat(lines - lineFeedsIn(source)));
      source.append(Block.class.getName() + ".statement = " + i + "; ").append(piece.source());
    }
    return new Piece(first.script(), first.offset(), source + "\n}");
  }

  Piece running() {
    return pieces.get(statement);
  }

  private static int lineFeedsIn(CharSequence text) {
    return CharMatcher.is('\n').countIn(text);
  }
}
