package org.sassim.domain;

import java.util.function.Consumer;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.trace.TraceEvent;

/** A watcher's subscription to the events of a domain. */
public final class Watch implements AutoCloseable {
  private final Simulation simulation;
  private final Consumer<TraceEvent> subscriber;
  private boolean closed;

  Watch(Simulation simulation, TraceFilter filter, Consumer<? super TraceEvent> watcher) {
    simulation.checkCaller();
    this.simulation = simulation;
    this.subscriber =
        event -> {
          if (!closed && filter.test(event)) {
            watcher.accept(event);
          }
        };
    simulation.trace().add(filter.wantedLayers(), filter.wantedKinds(), subscriber);
  }

  /** Ends the watch. The watcher itself may call this. */
  @Override
  public void close() {
    simulation.checkCaller();
    simulation.trace().deliver();
    closed = true;
    simulation.trace().remove(subscriber);
  }

  @Override
  public String toString() {
    return closed ? "closed watch" : "open watch";
  }
}
