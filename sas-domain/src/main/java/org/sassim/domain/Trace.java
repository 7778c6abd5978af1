package org.sassim.domain;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.trace.TraceEvent;

/**
 * A recording of what happens in a domain, until it is closed. It keeps the last 100,000 events.
 */
public final class Trace implements AutoCloseable {
  private static final int CAPACITY = 100_000;

  private final Simulation simulation;
  private final Consumer<TraceEvent> watcher;
  private final Deque<TraceEvent> events = new ArrayDeque<>();
  private long dropped;

  Trace(Simulation simulation, Predicate<TraceEvent> filter) {
    this.simulation = simulation;
    this.watcher =
        event -> {
          if (filter.test(event)) {
            record(event);
          }
        };
    simulation.trace().add(watcher);
  }

  /** The events so far, oldest first. */
  public List<TraceEvent> events() {
    return ImmutableList.copyOf(events);
  }

  /** Stops recording. The events stay. */
  @Override
  public void close() {
    simulation.trace().remove(watcher);
  }

  /** One line for each event. */
  @Override
  public String toString() {
    String lines = events.stream().map(TraceEvent::toString).collect(joining("\n"));
    return dropped == 0 ? lines : "(" + dropped + " earlier events were dropped)\n" + lines;
  }

  private void record(TraceEvent event) {
    if (events.size() == CAPACITY) {
      events.removeFirst();
      dropped++;
    }
    events.add(event);
  }
}
