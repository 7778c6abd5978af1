package org.sassim.soak;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The random choices of one seed. */
final class Dice {
  private final SplittableRandom random;

  Dice(long seed) {
    random = new SplittableRandom(seed);
  }

  boolean oneIn(int cases) {
    return random.nextInt(cases) == 0;
  }

  /** Both bounds are included. */
  int between(int least, int most) {
    return random.nextInt(least, most + 1);
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  <T> Optional<T> pickAny(Stream<T> candidates) {
    List<T> choices = candidates.toList();
    return choices.isEmpty() ? Optional.empty() : Optional.of(pick(choices));
  }

  /** Each constant with the same chance. */
  <E extends Enum<E>> Set<E> subset(Class<E> type, int oneIn) {
    Set<E> chosen = EnumSet.allOf(type);
    chosen.removeIf(constant -> !oneIn(oneIn));
    return chosen;
  }

  /** Now and then zero. Otherwise each order of magnitude from a microsecond on is as likely. */
  Duration upTo(Duration longest) {
    return oneIn(8)
        ? Duration.ZERO
        : Duration.ofNanos(
            (long)
                StrictMath.exp(
                    random.nextDouble(
                        StrictMath.log(1e3), StrictMath.log((double) longest.toNanos()))));
  }
}
