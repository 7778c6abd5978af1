package org.sassim.soak;

import java.time.Duration;
import java.util.Optional;

/**
 * A disturbance that has begun.
 *
 * @param end what ends it, after a time of up to {@code longest}
 * @param mayLast whether it may instead stay while the domain is judged
 */
record Upset(String what, Optional<Runnable> end, Duration longest, boolean mayLast) {
  /** Beyond the I_T nexus loss time and the patience of discovery, which are 2 s. */
  private static final Duration LONG = Duration.ofSeconds(8);

  static Upset momentary(String what) {
    return new Upset(what, Optional.empty(), Duration.ZERO, false);
  }

  static Upset until(String what, Runnable end) {
    return new Upset(what, Optional.of(end), LONG, false);
  }

  Upset forAtMost(Duration time) {
    return new Upset(what, end, time, mayLast);
  }

  Upset orLasting() {
    return new Upset(what, end, longest, true);
  }
}
