package org.sassim.domain;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.access.WiringLog;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * A recording of what happens in a domain, until it is closed. It keeps the last 100,000 events
 * unless it is told otherwise. {@code org.sassim.testkit.trace} writes it to files.
 */
public final class Trace implements AutoCloseable {
  private static final int USUAL_CAPACITY = 100_000;
  private static final int LARGEST_CAPACITY = 5_000_000;

  private final Domain domain;
  private final Watch watch;
  private final @Nullable Watch receptions;
  private final WiringLog wiring;

  private final Deliveries deliveries = new Deliveries();
  private @Nullable Duration closedAt;
  private final Deque<TraceEvent> events = new ArrayDeque<>();
  private int capacity = USUAL_CAPACITY;
  private long dropped;
  boolean ofFailure;

  Trace(Domain domain, Predicate<? super TraceEvent> filter) {
    this.domain = domain;
    this.wiring =
        WiringLog.following(
            domain, () -> events.isEmpty() ? domain.now() : events.getFirst().time());
    this.watch = domain.watch(filter, this::record);
    TraceFilter wanted = TraceFilter.of(filter);
    this.receptions =
        wanted.wantedLayers().contains(Layer.LINK)
                && wanted.wantedKinds().contains(TraceEvent.Kind.TRANSMITTED)
            ? domain.watch(
                TraceFilter.ALL.layers(Layer.LINK).kinds(TraceEvent.Kind.RECEIVED),
                deliveries::arrived)
            : null;
  }

  /** Keeps so many events from now on, five million at most, and drops the oldest to make room. */
  @CanIgnoreReturnValue
  public Trace keepLast(int count) {
    checkArgument(
        count > 0 && count <= LARGEST_CAPACITY,
        "a trace keeps 1 to %s events, not %s; for more, use a filter or domain.watch",
        LARGEST_CAPACITY,
        count);
    capacity = count;
    dropOldest();
    return this;
  }

  /** The domain that is recorded. */
  public Domain domain() {
    return domain;
  }

  /** The events so far, in the order in which they began. A frame is recorded once it is over. */
  public List<TraceEvent> events() {
    catchUp();
    return ImmutableList.sortedCopyOf(Comparator.comparing(TraceEvent::time), events);
  }

  /** Those of the {@link #events()} that pass a filter. */
  public List<TraceEvent> events(Predicate<? super TraceEvent> filter) {
    return events().stream().filter(filter).collect(toImmutableList());
  }

  /** How many events were dropped for lack of room. */
  public long dropped() {
    catchUp();
    return dropped;
  }

  /** Forgets the events so far, and goes on recording. */
  public void clear() {
    catchUp();
    events.forEach(deliveries::dropped);
    events.clear();
    dropped = 0;
  }

  /** Stops recording. The events stay. */
  @Override
  public void close() {
    watch.close();
    wiring.close();
    if (receptions != null) {
      receptions.close();
    }
    closedAt = closedAt == null ? domain.now() : closedAt;
  }

  /** One line for each event. */
  @Override
  public String toString() {
    String lines = events().stream().map(TraceEvent::toString).collect(joining("\n"));
    return dropped == 0 ? lines : "(" + dropped + " earlier events were dropped)\n" + lines;
  }

  WiringLog wiring() {
    catchUp();
    return wiring;
  }

  /** Whether nothing of a recorded sending has arrived, though it has had the time. */
  boolean isLost(TraceEvent sent) {
    return deliveries.isLost(sent, closedAt == null ? domain.now() : closedAt);
  }

  private void catchUp() {
    domain.simulation().trace().deliver();
  }

  private void record(TraceEvent event) {
    events.add(event);
    deliveries.recorded(event);
    dropOldest();
  }

  private void dropOldest() {
    while (events.size() > capacity) {
      deliveries.dropped(events.removeFirst());
      dropped++;
    }
  }
}
