package org.sassim.testkit.plot;

import static java.util.Objects.requireNonNull;

import com.google.common.html.HtmlEscapers;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;

/** An HTML page of plots and tables. It has no script, and fetches nothing. */
public final class Page {
  private final StringBuilder out = new StringBuilder();

  public Page(String title) {
    out.append(
        """
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        """);
    element("title", title);
    out.append("<style>\n").append(style()).append("</style>\n");
    element("h1", title);
  }

  public void section(String heading) {
    element("h2", heading);
  }

  /** A heading within a section, unless it is empty. */
  public void caption(String heading) {
    if (!heading.isEmpty()) {
      element("h3", heading);
    }
  }

  public void paragraph(String text) {
    element("p", text);
  }

  /** Adds charts that have the same series, under one legend. */
  public void charts(List<Chart> charts) {
    Chart first = charts.get(0);
    out.append("<figure>\n");
    if (first.series().stream().anyMatch(series -> !series.name().isEmpty())) {
      out.append("<figcaption>");
      for (int index = 0; index < first.series().size(); index++) {
        out.append("<span>")
            .append(Svg.key(index, !first.categories().isEmpty()))
            .append(escape(first.series().get(index).name()))
            .append("</span>");
      }
      out.append("</figcaption>\n");
    }
    charts.forEach(chart -> out.append(Svg.of(chart)));
    out.append("</figure>\n");
  }

  public void table(Table table) {
    List<String> classes =
        IntStream.range(0, table.rows.get(0).size())
            .mapToObj(column -> table.isNumeric(column) ? " class=\"number\"" : "")
            .toList();
    out.append("<div class=\"table\"><table>\n");
    for (int row = 0; row < table.rows.size(); row++) {
      String tag = row == 0 ? "th" : "td";
      out.append("<tr>");
      for (int column = 0; column < classes.size(); column++) {
        String text = escape(Table.shown(table.rows.get(row).get(column)));
        out.append("<%s%s>%s</%s>".formatted(tag, classes.get(column), text, tag));
      }
      out.append("</tr>\n");
    }
    out.append("</table></div>\n");
  }

  /** The whole page. */
  @Override
  public String toString() {
    return out
        + "<footer>Simulated by sas-sim. These are a model's figures, not checked against hardware."
        + " A megabyte is 1,000,000 bytes.</footer>\n</html>\n";
  }

  static String escape(String text) {
    return HtmlEscapers.htmlEscaper().escape(Units.oneLine(text));
  }

  private void element(String tag, String text) {
    out.append("<%s>%s</%s>\n".formatted(tag, escape(text), tag));
  }

  private static String style() {
    try {
      return Resources.toString(
          requireNonNull(Page.class.getResource("plots.css")), StandardCharsets.UTF_8);
    } catch (IOException cause) {
      throw new UncheckedIOException("cannot read the style of plots from the library", cause);
    }
  }
}
