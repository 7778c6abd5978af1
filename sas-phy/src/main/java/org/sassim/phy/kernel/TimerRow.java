package org.sassim.phy.kernel;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A few timers in a sorted array, the first at its end. Most events are due before nearly all
 * others, and here they come and go without moving any.
 *
 * <p>Writing a reference costs the collector work. So the row sorts only the numbers of places, and
 * a timer that has expired keeps its place until another needs it. That keeps at most 64 alive.
 */
final class TimerRow implements TimerStore {
  static final int CAPACITY = 32;

  /** Index 0 holds no timer, and a deadline that ends every search. */
  private final long[] deadlines = new long[CAPACITY + 1];

  private final int[] places = new int[CAPACITY + 1];
  private final Timer[] timers = new Timer[Long.SIZE];

  /** A bit for each place whose timer is in the row. */
  private long placesInUse;

  private int lastPlaceGiven;
  private int size;

  TimerRow() {
    deadlines[0] = Long.MAX_VALUE;
  }

  boolean isFull() {
    return size == CAPACITY;
  }

  void add(Timer timer) {
    if (timers[timer.place] != timer) {
      givePlace(timer);
    }
    placesInUse |= 1L << timer.place;
    long deadline = timer.deadline;
    int index = size++;
    while (deadlines[index] < deadline
        || (deadlines[index] == deadline && timers[places[index]].queuedOrder < timer.order)) {
      deadlines[index + 1] = deadlines[index];
      places[index + 1] = places[index];
      index--;
    }
    deadlines[index + 1] = deadline;
    places[index + 1] = timer.place;
  }

  @Override
  public long firstDeadline() {
    return deadlines[size];
  }

  @Override
  public long firstOrder() {
    return size == 0 ? 0 : timers[places[size]].queuedOrder;
  }

  @Override
  public Timer removeFirst() {
    int place = places[size--];
    placesInUse &= ~(1L << place);
    return timers[place];
  }

  @Override
  public void remove(Timer timer) {
    placesInUse &= ~(1L << timer.place);
    int index = size--;
    while (places[index] != timer.place) {
      index--;
    }
    for (; index <= size; index++) {
      deadlines[index] = deadlines[index + 1];
      places[index] = places[index + 1];
    }
  }

  @Override
  public Stream<Timer> stream() {
    return Arrays.stream(places, 1, size + 1).mapToObj(place -> timers[place]);
  }

  /** The places go round, so the one that is taken has mostly been idle for long. */
  private void givePlace(Timer timer) {
    int next = lastPlaceGiven + 1;
    lastPlaceGiven =
        (next + Long.numberOfTrailingZeros(Long.rotateRight(~placesInUse, next))) % Long.SIZE;
    timer.place = lastPlaceGiven;
    timers[lastPlaceGiven] = timer;
  }
}
