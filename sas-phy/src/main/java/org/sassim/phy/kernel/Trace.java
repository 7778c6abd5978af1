package org.sassim.phy.kernel;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** Hands events to those who watch a simulation. It costs one test while nobody does. */
public final class Trace {
  // Replaced, not changed, so that a watcher may leave while it is being called.
  private ImmutableList<Consumer<TraceEvent>> watchers = ImmutableList.of();
  private boolean watched;

  Trace() {}

  public void add(Consumer<TraceEvent> watcher) {
    setWatchers(Stream.concat(watchers.stream(), Stream.of(watcher)));
  }

  public void remove(Consumer<TraceEvent> watcher) {
    setWatchers(watchers.stream().filter(other -> !other.equals(watcher)));
  }

  boolean isWatched() {
    return watched;
  }

  void publish(TraceEvent event) {
    watchers.forEach(watcher -> watcher.accept(event));
  }

  private void setWatchers(Stream<Consumer<TraceEvent>> newWatchers) {
    watchers = newWatchers.collect(toImmutableList());
    watched = !watchers.isEmpty();
  }

  record Entry(long ticks, Site site, Layer layer, Kind kind, Object detail) implements TraceEvent {
    @Override
    public Duration time() {
      return Ticks.toDuration(ticks);
    }

    @Override
    public String device() {
      return site.device();
    }

    @Override
    public OptionalInt phy() {
      return site.phyIdentifier();
    }

    @Override
    public String text() {
      return detail.toString();
    }

    @Override
    public String toString() {
      String mark =
          switch (kind) {
            case TRANSMITTED -> "->";
            case RECEIVED -> "<-";
            case TRANSITION, NOTE -> "";
          };
      return String.format(
          Locale.ROOT, "%14s  %-14s %2s %s", Ticks.format(ticks), site, mark, detail);
    }
  }
}
