package org.sassim.phy.kernel;

import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The running timers, by deadline and then by order. At one instant, first come the timers that
 * were started earlier, then arrivals on wires, and then the timers that were started without
 * delay. The first and the last keep the order of their starts. Arrivals have a fixed order, so
 * that it does not matter how long before its arrival a run was known.
 *
 * <p>The few events of a frame in flight fit into a short row. What does not fit goes into a heap,
 * and distant timers have a heap of their own, so that thousands of idle watchdogs slow nothing.
 */
final class EventQueue {
  static final int NOWHERE = 0;
  private static final int IN_ROW = 1;
  private static final int IN_NEAR = 2;
  private static final int IN_DISTANT = 3;

  private static final long DISTANT = 50 * Ticks.MICROSECOND;

  private static final long FIRST_ARRIVAL_ORDER = 1L << 61;
  private static final long WITHOUT_DELAY = 1L << 62;

  private final TimerRow row = new TimerRow();
  private final TimerHeap near = new TimerHeap();
  private final TimerHeap distant = new TimerHeap();

  /** No later than the first deadline in either heap. */
  private long heapsDeadline = Long.MAX_VALUE;

  private long starts;
  private long nextArrivalOrder = FIRST_ARRIVAL_ORDER;

  long newArrivalOrder() {
    return nextArrivalOrder++;
  }

  void schedule(Timer timer, long now) {
    if (!timer.hasFixedOrder) {
      timer.order = starts++ + (timer.deadline == now ? WITHOUT_DELAY : 0);
    }
    if (timer.store != NOWHERE) {
      if (timer.deadline >= timer.queuedDeadline) {
        return;
      }
      remove(timer);
    }
    add(timer, now);
  }

  void remove(Timer timer) {
    if (timer.store != NOWHERE) {
      (timer.store == IN_ROW ? row : timer.store == IN_NEAR ? near : distant).remove(timer);
      timer.store = NOWHERE;
    }
  }

  /** Removes and returns the next timer that expires by {@code limit}. */
  @Nullable Timer poll(long now, long limit) {
    while (true) {
      long first = row.firstDeadline();
      Timer timer =
          first < heapsDeadline && first <= limit ? row.removeFirst() : removeEarliest(limit);
      if (timer == null) {
        return null;
      }
      timer.store = NOWHERE;
      if (timer.isRunning()) {
        if (timer.order == timer.queuedOrder && timer.deadline == timer.queuedDeadline) {
          return timer;
        }
        add(timer, now);
      }
    }
  }

  /** The running timers, soonest first. */
  Stream<Timer> running() {
    return Stream.of(row, near, distant)
        .flatMap(TimerStore::stream)
        .filter(Timer::isRunning)
        .sorted(Comparator.comparingLong(Timer::deadline).thenComparingLong(timer -> timer.order));
  }

  private void add(Timer timer, long now) {
    if (belongsInTheRow(timer.deadline, now)) {
      enter(timer, IN_ROW);
      row.add(timer);
    } else {
      addToAHeap(timer, now);
    }
  }

  /** Among many events, sorting one into the row pays only if it is due before the heaps. */
  private boolean belongsInTheRow(long deadline, long now) {
    return deadline - now < DISTANT
        && !row.isFull()
        && (deadline < heapsDeadline || near.size() < TimerRow.CAPACITY);
  }

  private @Nullable Timer removeEarliest(long limit) {
    TimerStore store = earliestStore();
    return store.firstDeadline() > limit ? null : store.removeFirst();
  }

  private TimerStore earliestStore() {
    TimerHeap heap = near.precedes(distant) ? near : distant;
    heapsDeadline = heap.firstDeadline();
    return row.precedes(heap) ? row : heap;
  }

  private void addToAHeap(Timer timer, long now) {
    TimerHeap heap = timer.deadline - now < DISTANT ? near : distant;
    enter(timer, heap == near ? IN_NEAR : IN_DISTANT);
    heap.add(timer);
    heapsDeadline = Math.min(heapsDeadline, timer.deadline);
  }

  private static void enter(Timer timer, int store) {
    timer.store = store;
    timer.queuedDeadline = timer.deadline;
    timer.queuedOrder = timer.order;
  }
}
