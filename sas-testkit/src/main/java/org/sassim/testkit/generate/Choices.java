package org.sassim.testkit.generate;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.RandomDistribution;

/**
 * A row of small numbers from which one device, step or fault is made. Zero always picks the
 * simplest, so jqwik shrinks a value by dropping rows and lowering numbers.
 */
final class Choices {
  private static final int RANGE = 240;
  private static final int USUAL_WIDTH = 8;

  private final List<Integer> numbers;
  private int used;

  private Choices(List<Integer> numbers) {
    this.numbers = numbers;
  }

  static Arbitrary<List<List<Integer>>> rows(int fewest, int most) {
    return rows(fewest, most, USUAL_WIDTH);
  }

  static Arbitrary<List<List<Integer>>> rows(int fewest, int most, int width) {
    return Arbitraries.integers()
        .between(0, RANGE - 1)
        .withDistribution(RandomDistribution.uniform())
        .withoutEdgeCases()
        .list()
        .ofSize(width)
        .list()
        .ofMinSize(fewest)
        .ofMaxSize(most)
        .withSizeDistribution(RandomDistribution.uniform());
  }

  static List<List<Integer>> rows(int fewest, int most, RandomGenerator random) {
    return rows(fewest, most, USUAL_WIDTH, random);
  }

  static List<List<Integer>> rows(int fewest, int most, int width, RandomGenerator random) {
    return Stream.generate(() -> random.ints(width, 0, RANGE).boxed().toList())
        .limit(random.nextInt(fewest, most + 1))
        .toList();
  }

  static List<Choices> of(List<List<Integer>> rows) {
    return rows.stream().map(Choices::new).toList();
  }

  int below(int bound) {
    return numbers.get(used++) * bound / RANGE;
  }

  boolean oneIn(int times) {
    return below(times) == times - 1;
  }

  <T> T among(List<T> options) {
    return options.get(below(options.size()));
  }

  /** Each order of magnitude is equally likely, since races have every scale. */
  long between(long least, long most) {
    return Math.round(least * StrictMath.pow((double) most / least, below(RANGE) / (RANGE - 1.0)));
  }
}
