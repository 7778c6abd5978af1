package org.sassim.phy.kernel;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.sassim.phy.model.Mailbox;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.model.Scheduler;

/** A mailbox. An item stays in it until its taker has the turn, so none is lost to a timeout. */
final class ItemQueue<T> implements Mailbox<T> {
  private final Scheduler scheduler;
  private final String name;
  private final Deque<T> items = new ArrayDeque<>();
  private final Set<Promise<Void>> takers = new LinkedHashSet<>();

  ItemQueue(Scheduler scheduler, String name) {
    this.scheduler = scheduler;
    this.name = name;
  }

  @Override
  public void put(T item) {
    items.add(item);
    takers.forEach(taker -> taker.succeed(null));
    takers.clear();
  }

  @Override
  public T take() {
    while (items.isEmpty()) {
      awaitItem(arrival -> arrival);
    }
    return items.remove();
  }

  @Override
  public Optional<T> take(Duration limit) {
    Duration deadline = scheduler.now().plus(Ticks.toDuration(Ticks.of(limit)));
    while (items.isEmpty() && scheduler.now().compareTo(deadline) < 0) {
      Duration left = deadline.minus(scheduler.now());
      awaitItem(arrival -> arrival.timeout(left).recover(late -> scheduler.delay(Duration.ZERO)));
    }
    return poll();
  }

  @Override
  public Optional<T> poll() {
    return Optional.ofNullable(items.poll());
  }

  @Override
  public int size() {
    return items.size();
  }

  @Override
  public String toString() {
    return name + " " + items;
  }

  private void awaitItem(UnaryOperator<Pending<Void>> limited) {
    Promise<Void> arrival = scheduler.promise(() -> "an item in " + name);
    takers.add(arrival);
    try {
      limited.apply(arrival.pending()).await();
    } finally {
      takers.remove(arrival);
    }
  }
}
