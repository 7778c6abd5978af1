package org.sassim.phy.kernel;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A binary heap of timers, by the deadline and then by the order that each had when it was added.
 *
 * <p>The heap moves only numbers: a timer lies in a slot, and keeps it until it is removed. In a
 * large domain the timers are scattered over far more memory than any cache holds, and so sifting
 * must not touch them. A timer that is removed early leaves an entry with an empty slot.
 */
final class TimerHeap implements TimerStore {
  private static final int FIRST_CAPACITY = 16;

  // By position in the heap. The slots beyond the size are the free ones.
  private long[] deadlines = new long[FIRST_CAPACITY];
  private long[] orders = new long[FIRST_CAPACITY];
  private int[] slots = IntStream.range(0, FIRST_CAPACITY).toArray();

  // By slot.
  private @Nullable Timer[] timers = new Timer[FIRST_CAPACITY];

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
    int slot = slots[size];
    timers[slot] = timer;
    timer.slot = slot;
    siftUp(size++, timer.deadline, timer.order, slot);
  }

  /** Keeps the first entry from being an empty one. */
  @Override
  public void remove(Timer timer) {
    timers[timer.slot] = null;
    while (size > 0 && timers[slots[0]] == null) {
      int freed = slots[0];
      int last = --size;
      siftUp(sinkFirst(), deadlines[last], orders[last], slots[last]);
      slots[last] = freed;
    }
  }

  @Override
  public Stream<Timer> stream() {
    return Arrays.stream(timers).filter(Objects::nonNull);
  }

  private void siftUp(int hole, long deadline, long order, int slot) {
    while (hole > 0 && follows((hole - 1) >> 1, deadline, order)) {
      hole = fill(hole, (hole - 1) >> 1);
    }
    place(hole, deadline, order, slot);
  }

  /** Moves a hole from the top down to a leaf, near which the entry from the end belongs. */
  private int sinkFirst() {
    int hole = 0;
    for (int child = 1; child < size; child = 2 * hole + 1) {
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
  }

  /** Drops the empty entries, and grows if that leaves the heap more than half full. */
  private void makeRoom() {
    int capacity = size;
    size = 0;
    for (int position = 0; position < capacity; position++) {
      int slot = slots[position];
      if (timers[slot] != null) {
        slots[position] = slots[size];
        siftUp(size++, deadlines[position], orders[position], slot);
      }
    }
    if (size > capacity / 2) {
      deadlines = Arrays.copyOf(deadlines, 2 * capacity);
      orders = Arrays.copyOf(orders, 2 * capacity);
      slots = IntStream.concat(Arrays.stream(slots), IntStream.range(capacity, 2 * capacity)).toArray();
      timers = Arrays.copyOf(timers, 2 * capacity);
    }
  }
}
