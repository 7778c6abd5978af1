package org.sassim.phy.kernel;

import java.util.stream.Stream;

/**
 * A part of the event queue. It sorts timers by the deadline, then the order, that each had when it
 * was added.
 */
sealed interface TimerStore permits TimerRow, TimerHeap {
  /** The first deadline; {@code Long.MAX_VALUE} if there is no timer. */
  long firstDeadline();

  long firstOrder();

  Timer removeFirst();

  void remove(Timer timer);

  Stream<Timer> stream();

  /** Whether this store's first entry comes before that of another. */
  default boolean precedes(TimerStore other) {
    return firstDeadline() < other.firstDeadline()
        || (firstDeadline() == other.firstDeadline() && firstOrder() < other.firstOrder());
  }
}
