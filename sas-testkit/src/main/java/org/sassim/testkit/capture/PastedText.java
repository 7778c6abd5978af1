package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A capture without what terminals, mail and web pages have added to it. Its lines are not empty,
 * are not quoted, and have single spaces between their words.
 */
final class PastedText {
  private static final Pattern LINE_END = Pattern.compile("\r*\n|\r|\u0085|\u2028|\u2029");

  /** The colours and window titles of a terminal, and the tags of a web page. */
  private static final Pattern MARKUP =
      Pattern.compile(
          "\\e\\[[0-9;?]{0,40}[A-Za-z]|\\e][^\\a]{0,200}\\a|(?i)</?(br|pre|code|tt|p|b|i|div|span)\\b[^<>]{0,200}>");

  /** An escape of quoted-printable mail. The lookbehind spares the tools' own, as in dsn=20. */
  private static final Pattern MAIL_ESCAPE =
      Pattern.compile("=(3D)|(?<!dsn|zg|reason|_[A-Za-z]{1,8}|--[a-z]{1,9})=([0-9A-F]{2})");

  private static final ImmutableMap<String, String> ENTITIES =
      ImmutableMap.of(
          "&nbsp;", " ", "&#160;", " ", "&#xa0;", " ", "&gt;", ">", "&lt;", "<", "&#43;", "+");

  private static final Pattern QUOTING = Pattern.compile("^(?:[ |]|[A-Za-z]{0,4}>)++");

  /** Byte-order marks, marks of no width, and the zeros of a wide encoding that begins midway. */
  private static final CharMatcher INVISIBLE =
      CharMatcher.anyOf("\0\u00AD\u2060\uFEFF").or(CharMatcher.inRange('\u200B', '\u200F'));

  /** The tools print ASCII. Anything else, as a no-break space in any encoding, only separates. */
  private static final CharMatcher SEPARATOR = CharMatcher.inRange('!', '~').negate();

  final String file;
  final String text;

  private final long firstOrder;

  /** The line of the file in which the text from each offset on stood. */
  private final NavigableMap<Integer, Integer> lines = new TreeMap<>();

  PastedText(String file, int index, String pasted) {
    this.file = file;
    firstOrder = (long) index << Integer.SIZE;
    StringBuilder clean = new StringBuilder();
    int number = 0;
    for (String raw : Splitter.on(LINE_END).split(pasted)) {
      lines.put(clean.length(), ++number);
      String line = plain(raw);
      if (line.endsWith("=") && !line.endsWith("==")) {
        clean.append(line, 0, line.length() - 1); // A soft line break of quoted-printable mail.
      } else if (!line.isEmpty()
          || (!clean.isEmpty() && clean.charAt(clean.length() - 1) != '\n')) {
        clean.append(line).append('\n');
      }
    }
    text = clean.toString();
  }

  SourceLine place(int offset) {
    return new SourceLine(
        file, requireNonNull(lines.floorEntry(offset)).getValue(), firstOrder + offset);
  }

  /** The text from an offset to the end of its line. */
  String restOfLine(int offset) {
    int end = text.indexOf('\n', offset);
    return text.substring(offset, end < 0 ? text.length() : end);
  }

  private static String plain(String raw) {
    String line = MARKUP.matcher(INVISIBLE.removeFrom(raw)).replaceAll("");
    line = MAIL_ESCAPE.matcher(line).replaceAll(PastedText::unescape);
    for (Map.Entry<String, String> entity : ENTITIES.entrySet()) {
      line = line.replace(entity.getKey(), entity.getValue());
    }
    return QUOTING.matcher(SEPARATOR.trimAndCollapseFrom(line, ' ')).replaceFirst("");
  }

  private static String unescape(MatchResult escape) {
    int code = Integer.parseInt(escape.group().substring(1), 16);
    return Matcher.quoteReplacement(Character.toString(code));
  }
}
