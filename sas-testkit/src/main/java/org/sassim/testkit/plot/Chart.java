package org.sassim.testkit.plot;

import java.util.List;
import java.util.stream.Stream;

/**
 * What one plot shows: lines over a scale, or groups of bars over categories.
 *
 * @param title what the vertical axis shows, with its unit
 * @param across the same for the horizontal axis
 * @param categories the labels of the groups, if a sample's x is the number of a group
 * @param duration where the horizontal axis ends, if it is one of time from zero; or else zero
 * @param maySpanDecades whether the vertical axis may be logarithmic
 */
public record Chart(
    String title,
    String across,
    List<String> categories,
    List<Chart.Series> series,
    List<Chart.Mark> marks,
    double duration,
    boolean maySpanDecades) {
  /** As many as there are colours that can be told apart. */
  public static final int MOST_SERIES = 8;

  /** One point. A y that is not finite leaves a gap. */
  public record Sample(double x, double y) {}

  /** One line, or the bars of one colour, in the order of x. */
  public record Series(String name, List<Sample> samples) {}

  /** Something that happened at an x. */
  public record Mark(double x, String label) {}

  Stream<Sample> samples() {
    return series.stream().flatMap(each -> each.samples.stream());
  }
}
