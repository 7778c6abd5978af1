package org.sassim.phy.kernel;

import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The running timers, by deadline and then by the order in which they were started.
 *
 * <p>Distant timers have a heap of their own, so that thousands of idle watchdogs do not slow the
 * few events of a frame in flight.
 */
final class EventQueue {
  private static final long DISTANT = 50 * Ticks.MICROSECOND;

  private final TimerHeap near = new TimerHeap();
  private final TimerHeap distant = new TimerHeap();
  private long nextOrder;

  void schedule(Timer timer, long now) {
    timer.order = nextOrder++;
    TimerHeap heap = timer.heap;
    if (heap != null) {
      if (timer.deadline >= timer.queuedDeadline) {
        return;
      }
      heap.remove(timer);
    }
    enqueue(timer, now);
  }

  /** Removes and returns the next timer that expires by {@code limit}. */
  @Nullable Timer poll(long now, long limit) {
    while (true) {
      TimerHeap heap = earlierHeap();
      if (heap.isEmpty() || heap.firstDeadline() > limit) {
        return null;
      }
      Timer timer = heap.first();
      boolean restarted = timer.order != heap.firstOrder();
      heap.remove(timer);
      if (timer.isRunning()) {
        if (!restarted) {
          return timer;
        }
        enqueue(timer, now);
      }
    }
  }

  /** The running timers, soonest first. */
  Stream<Timer> running() {
    return Stream.concat(near.stream(), distant.stream())
        .filter(Timer::isRunning)
        .sorted(Comparator.comparingLong(Timer::deadline).thenComparingLong(timer -> timer.order));
  }

  private TimerHeap earlierHeap() {
    if (near.isEmpty()) {
      return distant;
    }
    return distant.isEmpty() || near.precedes(distant) ? near : distant;
  }

  private void enqueue(Timer timer, long now) {

    (timer.deadline - now < DISTANT ? near : distant).add(timer);
  }
}
