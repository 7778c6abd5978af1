package org.sassim.phy.model;

import java.time.Duration;
import java.util.Optional;

/**
 * An unbounded queue, which callbacks fill and blocking code waits on. Only the library implements
 * this interface.
 *
 * <pre>{@code
 * Mailbox<Integer> changed = scheduler.mailbox("changed phys");
 * scheduler.start("scan", () -> { while (true) scan(changed.take()); });
 * changed.put(3);
 * }</pre>
 *
 * @param <T> what it holds
 */
public interface Mailbox<T> {
  /** Adds an item at the end. */
  void put(T item);

  /** Removes the oldest item, and waits for one as {@link Pending#await} does. */
  T take();

  /** Like {@link #take()}, but empty if no item has come within a time. */
  Optional<T> take(Duration limit);

  /** Removes the oldest item, if there is one. It never waits, so a callback may call it. */
  Optional<T> poll();

  /** How many items wait. */
  int size();
}
