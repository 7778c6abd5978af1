package org.sassim.testkit.plot;

import com.google.common.primitives.Doubles;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** An axis: its range, the values that get a label, and the place of any value on it. */
record Scale(double low, double high, boolean isLogarithmic, List<Double> ticks) {
  private static final int MOST_OWN_TICKS = 12;

  /** For results: from zero, or in decades if they may and do span more than two. */
  static Scale ofResults(double[] values, boolean maySpanDecades) {
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    if (maySpanDecades && range.getMin() > 0 && range.getMax() > 100 * range.getMin()) {
      return decades(0.8 * range.getMin(), range.getMax()); // The least bar needs a height.
    }
    return even(Math.min(0, range.getMin()), Math.max(0, range.getMax()));
  }

  /** For what was chosen: logarithmic if that spreads the values more evenly, as for 1, 2, 4, 8. */
  static Scale ofChoices(double[] given) {
    double[] values = Arrays.stream(given).distinct().sorted().toArray();
    if (values.length < 2) {
      return ofResults(values, /* maySpanDecades= */ false);
    }
    double low = values[0];
    double high = values[values.length - 1];
    List<Double> own = Doubles.asList(values);
    Scale linear = new Scale(low, high, false, own);
    Scale logarithmic = new Scale(low, high, true, own);
    boolean inDecades = low > 0 && high >= 8 * low && logarithmic.widestGap() < linear.widestGap();
    if (values.length <= MOST_OWN_TICKS) {
      return inDecades ? logarithmic : linear;
    }
    return inDecades
        ? decades(low, high)
        : even(low < (high - low) / 4 ? Math.min(0, low) : low, high);
  }

  /** From zero to exactly the end of a run. */
  static Scale ofTime(double end) {
    return new Scale(
        0, end, false, even(0, end).ticks.stream().filter(tick -> tick <= end).toList());
  }

  /** From 0 at the low end to 1 at the high one. */
  double place(double value) {
    return isLogarithmic
        ? StrictMath.log(value / low) / StrictMath.log(high / low)
        : (value - low) / (high - low);
  }

  private double widestGap() {
    return IntStream.range(1, ticks.size())
        .mapToDouble(index -> place(ticks.get(index)) - place(ticks.get(index - 1)))
        .max()
        .orElse(1);
  }

  /** Steps of 1, 2 or 5 times a power of ten. */
  private static Scale even(double low, double high) {
    double rough = high > low ? high / 6 - low / 6 : 0.2;
    int exponent = (int) Math.floor(StrictMath.log10(rough));
    double leading = rough / StrictMath.pow(10, exponent);
    BigDecimal step =
        BigDecimal.valueOf(leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10, -exponent);
    long first = (long) Math.floor(low / step.doubleValue());
    long last = Math.max(first + 1, (long) Math.ceil(high / step.doubleValue()));
    return between(
        LongStream.rangeClosed(first, last)
            .mapToObj(index -> step.multiply(BigDecimal.valueOf(index)).doubleValue())
            .toList(),
        /* isLogarithmic= */ false);
  }

  private static Scale decades(double low, double high) {
    return between(
        IntStream.rangeClosed(
                (int) Math.floor(StrictMath.log10(low)), (int) Math.ceil(StrictMath.log10(high)))
            .mapToObj(exponent -> BigDecimal.valueOf(1, -exponent).doubleValue())
            .toList(),
        /* isLogarithmic= */ true);
  }

  private static Scale between(List<Double> ticks, boolean isLogarithmic) {
    return new Scale(ticks.get(0), ticks.get(ticks.size() - 1), isLogarithmic, ticks);
  }
}
