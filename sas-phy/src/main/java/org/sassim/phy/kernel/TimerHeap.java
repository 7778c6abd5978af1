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
final class TimerHeap implements TimerStore {
  private static final int FIRST_CAPACITY = 16;

  // By position in the heap. The slots beyond the size are the free ones.
  private long[] deadlines = new long[FIRST_CAPACITY];
  private long[] orders = new long[FIRST_CAPACITY];
  private int[] slots = IntStream.range(0, FIRST_CAPACITY).toArray();

  // By slot.
  private int[] positions = new int[FIRST_CAPACITY];
  private Timer[] timers = new Timer[FIRST_CAPACITY];

  private int size;

  @Override
  public long firstDeadline() {
    return size == 0 ? Long.MAX_VALUE : deadlines[0];
  }

  @Override
  public long firstOrder() {
    return orders[0];
  }

  @Override
  public Timer removeFirst() {
    Timer first = timers[slots[0]];
    remove(slots[0], 0);
    return first;
  }

  int size() {
    return size;
  }

  void add(Timer timer) {
    if (size == timers.length) {
      grow();
    }
    int slot = slots[size];
    timers[slot] = timer;
    timer.slot = slot;
    siftUp(size++, timer.deadline, timer.order, slot);
  }

  @Override
  public void remove(Timer timer) {
    remove(timer.slot, positions[timer.slot]);
  }

  @SuppressWarnings("NullAway") // Free slots are empty, and never read.
  private void remove(int slot, int hole) {
    timers[slot] = null;
    int last = --size;
    if (hole != last) {
      siftUp(sink(hole), deadlines[last], orders[last], slots[last]);
      slots[last] = slot;
    }
  }

  @Override
  public Stream<Timer> stream() {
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
      hole = fill(hole, child + 1 < size ? earlierOfTwo(child) : child);
    }
    return hole;
  }

  /** Chooses between two neighbours by a sign bit, since no processor could predict that branch. */
  private int earlierOfTwo(int left) {
    long lead = deadlines[left + 1] - deadlines[left];
    if (lead == 0) {
      lead = orders[left + 1] - orders[left];
    }
    return left + (int) (lead >>> 63);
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
