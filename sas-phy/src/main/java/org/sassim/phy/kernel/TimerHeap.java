package org.sassim.phy.kernel;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A four-way heap of timers, by the deadline and then by the order that each had when it was added.
 *
 * <p>The heap moves only numbers: a timer lies in a slot, and keeps it until it is removed. In a
 * large domain the timers are scattered over far more memory than any cache holds, and so sifting
 * must not touch them. A timer that is removed leaves an entry with an empty slot behind.
 */
final class TimerHeap implements TimerStore {
  private static final int FIRST_CAPACITY = 16;

  // By position in the heap. The slots beyond the size are the free ones.
  private long[] deadlines = new long[FIRST_CAPACITY];
  private int[] slots = IntStream.range(0, FIRST_CAPACITY).toArray();

  // By slot.
  private long[] orders = new long[FIRST_CAPACITY];
  private @Nullable Timer[] timers = new Timer[FIRST_CAPACITY];

  private int size;

  @Override
  public long firstDeadline() {
    return size == 0 ? Long.MAX_VALUE : deadlines[0];
  }

  @Override
  public long firstOrder() {
    return orders[slots[0]];
  }

  @Override
  public Timer removeFirst() {
    Timer first = Objects.requireNonNull(timers[slots[0]]);
    remove(first);
    return first;
  }

  int size() {
    return size;
  }

  void add(Timer timer) {
    if (size == timers.length) {
      makeRoom();
    }
    timer.slot = slots[size];
    timers[timer.slot] = timer;
    orders[timer.slot] = timer.order;
    siftUp(size++, timer.deadline, timer.slot);
  }

  /** Keeps the first entry from being an empty one. */
  @Override
  public void remove(Timer timer) {
    timers[timer.slot] = null;
    while (isFirstEmpty()) {
      int freed = slots[0];
      int last = --size;
      siftUp(sinkFirst(), deadlines[last], slots[last]);
      slots[last] = freed;
    }
  }

  @Override
  public Stream<Timer> stream() {
    return Arrays.stream(timers).filter(Objects::nonNull);
  }

  private boolean isFirstEmpty() {
    return size > 0 && timers[slots[0]] == null;
  }

  private void siftUp(int hole, long deadline, int slot) {
    while (hole > 0 && follows((hole - 1) >> 2, deadline, slot)) {
      hole = fill(hole, (hole - 1) >> 2);
    }
    place(hole, deadline, slot);
  }

  /** Moves a hole from the top down to a leaf, near which most entries belong. */
  private int sinkFirst() {
    int hole = 0;
    for (int child = 1; child < size; child = 4 * hole + 1) {
      hole = fill(hole, child + 3 < size ? earliestOfFour(child) : earliestOf(child, size));
    }
    return hole;
  }

  /**
   * Compares within two pairs and then across them, by the sign bits of differences. No processor
   * could predict these comparisons as branches. Equal deadlines take the plain way.
   */
  private int earliestOfFour(int first) {
    long left = deadlines[first + 1] - deadlines[first];
    long right = deadlines[first + 3] - deadlines[first + 2];
    long earlierOfLeft = deadlines[first] + (left & (left >> 63));
    long earlierOfRight = deadlines[first + 2] + (right & (right >> 63));
    long across = earlierOfRight - earlierOfLeft;
    if (left == 0 || right == 0 || across == 0) {
      return earliestOf(first, first + 4);
    }
    long withinEarlierPair = left ^ ((left ^ right) & (across >> 63));
    return first + 2 * (int) (across >>> 63) + (int) (withinEarlierPair >>> 63);
  }

  private int earliestOf(int from, int to) {
    int earliest = from;
    for (int position = from + 1; position < to; position++) {
      if (follows(earliest, deadlines[position], slots[position])) {
        earliest = position;
      }
    }
    return earliest;
  }

  private boolean follows(int position, long deadline, int slot) {
    return deadline < deadlines[position]
        || (deadline == deadlines[position] && orders[slot] < orders[slots[position]]);
  }

  /** Moves an entry into a hole, and returns the hole that it leaves. */
  private int fill(int hole, int from) {
    place(hole, deadlines[from], slots[from]);
    return from;
  }

  private void place(int position, long deadline, int slot) {
    deadlines[position] = deadline;
    slots[position] = slot;
  }

  /** Drops the empty entries, and grows if that leaves the heap more than half full. */
  private void makeRoom() {
    int capacity = size;
    size = 0;
    for (int position = 0; position < capacity; position++) {
      int slot = slots[position];
      if (timers[slot] != null) {
        slots[position] = slots[size];
        siftUp(size++, deadlines[position], slot);
      }
    }
    if (size > capacity / 2) {
      deadlines = Arrays.copyOf(deadlines, 2 * capacity);
      orders = Arrays.copyOf(orders, 2 * capacity);
      slots =
          IntStream.concat(Arrays.stream(slots), IntStream.range(capacity, 2 * capacity)).toArray();
      timers = Arrays.copyOf(timers, 2 * capacity);
    }
  }
}
