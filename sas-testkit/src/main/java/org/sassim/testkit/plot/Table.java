package org.sassim.testkit.plot;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Rows of cells under headings. A cell is a {@code Double}, which people see rounded and in which
 * NaN means "none"; any other number, which they see exactly; or text.
 */
public final class Table {
  /** What a spreadsheet may take for a formula, a number, a date, a truth value or an error. */
  private static final Pattern NOT_PLAIN_TEXT =
      Pattern.compile(
          "(?is)[^\\p{L}].*|true|false|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/., ]*\\d.*");

  final List<List<Object>> rows = new ArrayList<>();

  /** Takes the headings as {@link #add} takes cells. */
  public Table(Object... headings) {
    add(headings);
  }

  /** Adds a row. A list stands for its elements. */
  public void add(Object... cells) {
    List<Object> row = new ArrayList<>();
    for (Object cell : cells) {
      if (cell instanceof List<?> several) {
        row.addAll(several);
      } else {
        row.add(cell);
      }
    }
    rows.add(row);
  }

  public boolean isEmpty() {
    return rows.size() == 1;
  }

  /**
   * As RFC 4180 has it, behind a byte-order mark, without which Excel does not read UTF-8. Text
   * that a spreadsheet would not keep as text gets an apostrophe before it.
   */
  public String toCsv() {
    return rows.stream()
        .map(row -> row.stream().map(Table::csvField).collect(joining(",", "", "\r\n")))
        .collect(joining("", "\uFEFF", ""));
  }

  /** In columns: text to the left, and numbers to the right. */
  @Override
  public String toString() {
    List<StringBuilder> lines = Stream.generate(StringBuilder::new).limit(rows.size()).toList();
    for (int column = 0; column < rows.get(0).size(); column++) {
      int at = column;
      List<String> texts = rows.stream().map(row -> Units.oneLine(shown(row.get(at)))).toList();
      int width = texts.stream().mapToInt(String::length).max().orElse(0);
      boolean isNumeric = isNumeric(column);
      for (int row = 0; row < rows.size(); row++) {
        String text = texts.get(row);
        lines
            .get(row)
            .append(
                isNumeric ? Strings.padStart(text, width, ' ') : Strings.padEnd(text, width, ' '))
            .append("  ");
      }
    }
    return lines.stream().map(line -> line.toString().stripTrailing()).collect(joining("\n"));
  }

  boolean isNumeric(int column) {
    return rows.stream().anyMatch(row -> row.get(column) instanceof Number);
  }

  static String shown(Object cell) {
    if (cell instanceof Double figure) {
      return Units.number(figure);
    }
    return cell instanceof Number number ? Units.exact(number) : cell.toString();
  }

  private static String csvField(Object cell) {
    if (cell instanceof Double figure) {
      return Double.isFinite(figure) ? Units.exact(figure) : "";
    }
    if (cell instanceof Number number) {
      return Units.exact(number);
    }
    String text = cell.toString();
    String guard = NOT_PLAIN_TEXT.matcher(text).matches() ? "'" : "";
    return text.isEmpty() ? "" : '"' + guard + text.replace("\"", "\"\"") + '"';
  }
}
