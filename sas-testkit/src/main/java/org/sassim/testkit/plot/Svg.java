package org.sassim.testkit.plot;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.FormatMethod;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;

/** Draws one chart. The page's style gives the colours, by the class of each series. */
final class Svg {
  private static final int WIDTH = 560;
  private static final int HEIGHT = 320;
  private static final int LEFT = 66;
  private static final int RIGHT = WIDTH - 14;
  private static final int TOP = 40;
  private static final int BOTTOM = HEIGHT - 52;

  /** Keeps the outermost points of a line off the edges. */
  private static final int INSET = 14;

  /** About that of a digit, by which labels are kept apart. */
  private static final double CHARACTER_WIDTH = 6.8;

  private static final int MOST_SYMBOLS = 24;

  /** A shape for each series, around the origin, so that colour is not the only difference. */
  private static final ImmutableList<String> SYMBOLS =
      ImmutableList.of(
          "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
          "m-3.5-3.5h7v7h-7z",
          "m0-5l4.5 8h-9z",
          "m0-5l5 5l-5 5l-5-5z",
          "m0 5l4.5-8h-9z",
          "m-1.5-5h3v3.5h3.5v3h-3.5v3.5h-3v-3.5h-3.5v-3h3.5z",
          "m5 0l-8 4.5v-9z",
          "m-5 0l8 4.5v-9z");

  private final Chart chart;
  private final Scale up;
  private final StringBuilder out = new StringBuilder();

  private Svg(Chart chart) {
    this.chart = chart;
    up =
        Scale.ofResults(
            chart.samples().mapToDouble(Chart.Sample::y).filter(Double::isFinite).toArray(),
            chart.maySpanDecades());
  }

  static String of(Chart chart) {
    return new Svg(chart).draw();
  }

  /** The colour and the shape of a series, for a legend. */
  static String key(int series, boolean isBar) {
    return "<svg class=\"key s%s\" viewBox=\"-12 -7 24 14\">%s</svg>"
        .formatted(
            series,
            isBar
                ? "<path class=\"fill\" d=\"M-2-6h12v12h-12z\"/>"
                : "<path class=\"line\" d=\"M-12 0h24\"/><path class=\"fill\" d=\"M0 0%s\"/>"
                    .formatted(SYMBOLS.get(series)));
  }

  private String draw() {
    add(
        "<svg class=\"chart\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
        WIDTH, HEIGHT, Page.escape(chart.title() + " by " + chart.across()));
    text("title start", 4, 16, chart.title() + (up.isLogarithmic() ? ", log scale" : ""), 70);
    for (double tick : up.ticks()) {
      add("<path class=\"grid\" d=\"M%d %.1fH%d\"/>", LEFT, y(tick), RIGHT);
      text("end", LEFT - 6, y(tick) + 4, tickLabel(tick), 12);
    }
    boolean isLogarithmic = false;
    if (chart.categories().isEmpty()) {
      Scale across =
          chart.duration() > 0
              ? Scale.ofTime(chart.duration())
              : Scale.ofChoices(chart.samples().mapToDouble(Chart.Sample::x).toArray());
      isLogarithmic = across.isLogarithmic();
      drawLines(across);
    } else {
      drawBars();
    }
    add("<path class=\"axis\" d=\"M%d %dH%d\"/>", LEFT, BOTTOM, RIGHT);
    String caption = chart.across() + (isLogarithmic ? ", log scale" : "");
    text("caption", (LEFT + RIGHT) / 2.0, HEIGHT - 8, caption, 70);
    return out.append("</svg>\n").toString();
  }

  private void drawLines(Scale across) {
    DoubleUnaryOperator x =
        value -> LEFT + INSET + across.place(value) * (RIGHT - LEFT - 2 * INSET);
    double freeFrom = 0;
    for (double tick : across.ticks()) {
      double at = x.applyAsDouble(tick);
      String label = tickLabel(tick);
      double half = (label.length() + 1) * CHARACTER_WIDTH / 2;
      add("<path class=\"axis\" d=\"M%.1f %dv4\"/>", at, BOTTOM);
      if (at - half >= freeFrom) {
        text("", at, BOTTOM + 18, label, 14);
        freeFrom = at + half;
      }
    }
    for (int index = 0; index < chart.marks().size(); index++) {
      Chart.Mark mark = chart.marks().get(index);
      double at = x.applyAsDouble(mark.x());
      double top = TOP - 6 + index % 3 * 13;
      boolean isLate = at > RIGHT - 130;
      add("<path class=\"mark\" d=\"M%.1f %.1fV%d\"/>", at, top - 9, BOTTOM);
      text(isLate ? "note end" : "note start", at + (isLate ? -4 : 4), top, mark.label(), 24);
    }
    for (int index = 0; index < chart.series().size(); index++) {
      drawLine(index, chart.series().get(index), x);
    }
  }

  private void drawLine(int index, Chart.Series series, DoubleUnaryOperator x) {
    List<Chart.Sample> samples = series.samples();
    IntPredicate isDrawn =
        at -> at >= 0 && at < samples.size() && Double.isFinite(samples.get(at).y());
    add("<g class=\"s%d\"><path class=\"line\" d=\"", index);
    for (int at = 0; at < samples.size(); at++) {
      if (isDrawn.test(at)) {
        Chart.Sample sample = samples.get(at);
        add(
            "%s%.1f %.1f",
            isDrawn.test(at - 1) ? "L" : "M", x.applyAsDouble(sample.x()), y(sample.y()));
      }
    }
    add("\"><title>%s</title></path>", Page.escape(series.name()));
    // Among others, a long line gets a few symbols, staggered so that equal lines all show.
    int stride = samples.size() <= MOST_SYMBOLS ? 1 : samples.size() / 6;
    int count = chart.series().size();
    for (int at = 0; at < samples.size(); at++) {
      boolean isAlone = !isDrawn.test(at - 1) && !isDrawn.test(at + 1);
      boolean isDue = (stride == 1 || count > 1) && at % stride == index * stride / count;
      if (isDrawn.test(at) && (isAlone || isDue)) {
        Chart.Sample sample = samples.get(at);
        add(
            "<path class=\"fill\" d=\"M%.1f %.1f%s\">",
            x.applyAsDouble(sample.x()), y(sample.y()), SYMBOLS.get(index));
        tip(series, tickLabel(sample.x()), sample.y());
      }
    }
    out.append("</g>\n");
  }

  private void drawBars() {
    int groups = chart.categories().size();
    int count = chart.series().size();
    double group = (double) (RIGHT - LEFT) / groups;
    double bar = Math.min(56, 0.8 * group / count);
    double foot = up.isLogarithmic() ? BOTTOM : y(0);
    int stride = (int) Math.ceil(6 * CHARACTER_WIDTH / group);
    for (int index = 0; index < groups; index += stride) {
      int room = (int) (stride * group / CHARACTER_WIDTH);
      text("", LEFT + (index + 0.5) * group, BOTTOM + 18, chart.categories().get(index), room);
    }
    boolean hasRoom =
        chart
            .samples()
            .allMatch(
                each ->
                    Units.number(each.y()).length() * CHARACTER_WIDTH
                        <= (count == 1 ? group : bar));
    for (int index = 0; index < count; index++) {
      Chart.Series series = chart.series().get(index);
      for (Chart.Sample sample : series.samples()) {
        double left = LEFT + (sample.x() + 0.5) * group + (index - count / 2.0) * bar;
        double top = Double.isFinite(sample.y()) ? y(sample.y()) : foot;
        add(
            "<path class=\"fill s%d\" d=\"M%.1f %.1fV%.1fh%.1fV%.1fz\">",
            index, left + 0.04 * bar, foot, top, 0.92 * bar, foot);
        tip(series, chart.categories().get((int) sample.x()), sample.y());
        if (hasRoom) {
          text("value", left + bar / 2, Math.min(top, foot) - 4, Units.number(sample.y()), 16);
        }
      }
    }
  }

  /** Ends a path with what a pointer on it shows. */
  private void tip(Chart.Series series, String x, double y) {
    String where = (series.name().isEmpty() ? "" : series.name() + "; ") + chart.across() + " " + x;
    add("<title>%s: %s</title></path>", Page.escape(where), Units.number(y));
  }

  /** A text that is too long is cut, and shown whole under a pointer. */
  private void text(String classes, double x, double y, String text, int most) {
    boolean fits = text.codePointCount(0, text.length()) <= most;
    String shown = fits ? text : text.substring(0, text.offsetByCodePoints(0, most - 1)) + "\u2026";
    add(
        "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s%s</text>",
        classes, x, y, Page.escape(shown), fits ? "" : "<title>" + Page.escape(text) + "</title>");
  }

  private static String tickLabel(double tick) {
    if (Math.abs(tick) >= 1e7 && tick % 1e6 == 0) {
      return Units.number(tick / 1e6) + "M";
    }
    return tick == Math.rint(tick)
        ? Units.number(tick)
        : Units.exact(BigDecimal.valueOf(tick).round(MathContext.DECIMAL32));
  }

  private double y(double value) {
    return BOTTOM - up.place(value) * (BOTTOM - TOP);
  }

  @FormatMethod
  private void add(String format, Object... arguments) {
    out.append(String.format(Locale.ROOT, format, arguments));
  }
}
