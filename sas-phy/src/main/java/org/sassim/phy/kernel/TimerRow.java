package org.sassim.phy.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A few timers in a sorted array, the first at its end. Most events are due before nearly all
 * others, and here they come and go without moving any.
 */
final class TimerRow implements TimerStore {
  static final int CAPACITY = 16;

  /** Index 0 holds no timer, and a deadline that ends every search. */
  private final long[] deadlines = new long[CAPACITY + 1];

  /**
   * Where each entry's timer is, and beyond the last entry the free places. Sorting numbers spares
   * the collector's work for each reference that moves.
   */
  private final int[] places = IntStream.rangeClosed(0, CAPACITY).toArray();

  private final Timer[] timers = new Timer[CAPACITY + 1];
  private int size;

  TimerRow() {
    deadlines[0] = Long.MAX_VALUE;
  }

  boolean isFull() {
    return size == CAPACITY;
  }

  void add(Timer timer) {
    long deadline = timer.deadline;
    int index = size++;
    int place = places[size];
    timers[place] = timer;
    while (deadlines[index] < deadline
        || (deadlines[index] == deadline && timers[places[index]].queuedOrder < timer.order)) {
      deadlines[index + 1] = deadlines[index];
      places[index + 1] = places[index];
      index--;
    }
    deadlines[index + 1] = deadline;
    places[index + 1] = place;
  }

  @Override
  public long firstDeadline() {
    return deadlines[size];
  }

  @Override
  public long firstOrder() {
    return size == 0 ? 0 : timers[places[size]].queuedOrder;
  }

  /** The stale reference stays, which keeps at most a row's worth of timers alive. */
  @Override
  public Timer removeFirst() {
    return timers[places[size--]];
  }

  @Override
  public void remove(Timer timer) {
    int index = size--;
    while (timers[places[index]] != timer) {
      index--;
    }
    int freed = places[index];
    for (; index <= size; index++) {
      deadlines[index] = deadlines[index + 1];
      places[index] = places[index + 1];
    }
    places[size + 1] = freed;
  }

  @Override
  public Stream<Timer> stream() {
    return Arrays.stream(places, 1, size + 1).mapToObj(place -> timers[place]);
  }
}
