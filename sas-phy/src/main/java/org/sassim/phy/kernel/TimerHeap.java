package org.sassim.phy.kernel;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A binary heap of timers, by the deadline and then by the order that each had when it was added.
 *
 * <p>The heap moves only numbers: a timer lies in a slot, and keeps it until it is removed. In a
 * large domain the timers are scattered over far more memory than any cache holds, and so sifting
 * must not touch them.
 */
final class TimerHeap {
  private static final int FIRST_CAPACITY = 16;

  // By position in the heap. The slots beyond the size are the free ones.
  private long[] deadlines = new long[FIRST_CAPACITY];
  private long[] orders = new long[FIRST_CAPACITY];
  private int[] slots = IntStream.range(0, FIRST_CAPACITY).toArray();

  // By slot.
  private int[] positions = new int[FIRST_CAPACITY];
  private Timer[] timers = new Timer[FIRST_CAPACITY];

  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  Timer first() {
    return timers[slots[0]];
  }

  long firstDeadline() {
    return deadlines[0];
  }

  long firstOrder() {
    return orders[0];
  }

  /** Whether this heap's first entry comes before that of another. Neither is empty. */
  boolean precedes(TimerHeap other) {
    return other.follows(0, deadlines[0], orders[0]);
  }

  void add(Timer timer) {
    if (size == timers.length) {
      grow();
    }
    int slot = slots[size];
    timers[slot] = timer;
    timer.heap = this;
    timer.slot = slot;
    timer.queuedDeadline = timer.deadline;
    siftUp(size++, timer.deadline, timer.order, slot);
  }

  @SuppressWarnings("NullAway") // Free slots are empty, and never read.
  void remove(Timer timer) {
    int slot = timer.slot;
    timer.heap = null;
    timers[slot] = null;
    int hole = positions[slot];
    int last = --size;
    if (hole != last) {
      siftUp(sink(hole), deadlines[last], orders[last], slots[last]);
      slots[last] = slot;
    }
  }

  Stream<Timer> stream() {
    return Arrays.stream(slots, 0, size).mapToObj(slot -> timers[slot]);
  }

  private void siftUp(int hole, long deadline, long order, int slot) {
    while (hole > 0 && follows((hole - 1) >> 1, deadline, order)) {
      hole = fill(hole, (hole - 1) >> 1);
    }
    place(hole, deadline, order, slot);
  }

  /** Moves a hole down to a leaf, near which the entry from the end of the heap belongs. */
  private int sink(int hole) {
    for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && follows(child, deadlines[child + 1], orders[child + 1])) {
        child++;
      }
      hole = fill(hole, child);
    }
    return hole;
  }

  private boolean follows(int position, long deadline, long order) {
    return deadline < deadlines[position]
        || (deadline == deadlines[position] && order < orders[position]);
  }

  /** Moves an entry into a hole, and returns the hole that it leaves. */
  private int fill(int hole, int from) {
    place(hole, deadlines[from], orders[from], slots[from]);
    return from;
  }

  private void place(int position, long deadline, long order, int slot) {
    deadlines[position] = deadline;
    orders[position] = order;
    slots[position] = slot;
    positions[slot] = position;
  }

  private void grow() {
    int capacity = 2 * size;
    deadlines = Arrays.copyOf(deadlines, capacity);
    orders = Arrays.copyOf(orders, capacity);
    slots = IntStream.concat(Arrays.stream(slots), IntStream.range(size, capacity)).toArray();
    positions = Arrays.copyOf(positions, capacity);
    timers = Arrays.copyOf(timers, capacity);
  }
}
