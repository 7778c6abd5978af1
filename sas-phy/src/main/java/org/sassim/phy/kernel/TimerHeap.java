package org.sassim.phy.kernel;

import java.util.Arrays;
import java.util.stream.Stream;

/** A binary heap of timers, by queued deadline and then by queued order. */
final class TimerHeap {
  private Timer[] timers = new Timer[16];
  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  Timer first() {
    return timers[0];
  }

  void add(Timer timer) {
    if (size == timers.length) {
      timers = Arrays.copyOf(timers, 2 * size);
    }
    timer.heap = this;
    siftUp(timer, size++);
  }

  @SuppressWarnings("NullAway") // Slots beyond the size are empty, and never read.
  void remove(Timer timer) {
    timer.heap = null;
    Timer last = timers[--size];
    timers[size] = null;
    if (last != timer) {
      siftUp(last, sink(last, timer.heapIndex));
    }
  }

  Stream<Timer> stream() {
    return Arrays.stream(timers, 0, size);
  }

  static boolean precedes(Timer a, Timer b) {
    return a.queuedDeadline < b.queuedDeadline
        || (a.queuedDeadline == b.queuedDeadline && a.queuedOrder < b.queuedOrder);
  }

  private void siftUp(Timer timer, int hole) {
    while (hole > 0 && precedes(timer, timers[(hole - 1) >> 1])) {
      int parent = (hole - 1) >> 1;
      place(timers[parent], hole);
      hole = parent;
    }
    place(timer, hole);
  }

  /** Moves a hole down past the timers that precede this one, and returns where it ends. */
  private int sink(Timer timer, int hole) {
    for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && precedes(timers[child + 1], timers[child])) {
        child++;
      }
      if (!precedes(timers[child], timer)) {
        break;
      }
      place(timers[child], hole);
      hole = child;
    }
    return hole;
  }

  private void place(Timer timer, int index) {
    timers[index] = timer;
    timer.heapIndex = index;
  }
}
