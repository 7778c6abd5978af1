package org.sassim.phy.kernel;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** Hands events to those who watch a simulation. What nobody wants costs one test. */
public final class Trace {
  private static final int KINDS = TraceEvent.Kind.values().length;
  private static final long WIRE =
      bit(Layer.LINK, TraceEvent.Kind.TRANSMITTED) | bit(Layer.LINK, TraceEvent.Kind.RECEIVED);

  private record Subscription(long interests, Consumer<TraceEvent> watcher) {}

  private final List<Runnable> whenAtRest = new ArrayList<>();

  // Replaced, not changed, so that a watcher may leave while it is being called.
  private ImmutableList<Subscription> subscriptions = ImmutableList.of();
  private long interests;
  private int wireWatches;
  private TraceDecoder decoder = TraceDecoder.PLAIN;

  Trace() {}

  /** Adds a watcher of everything. */
  public void add(Consumer<TraceEvent> watcher) {
    add(EnumSet.allOf(Layer.class), EnumSet.allOf(TraceEvent.Kind.class), watcher);
  }

  /** Adds a watcher of some kinds of event in some layers. */
  public void add(Set<Layer> layers, Set<TraceEvent.Kind> kinds, Consumer<TraceEvent> watcher) {
    long wanted = 0;
    for (Layer layer : layers) {
      for (TraceEvent.Kind kind : kinds) {
        wanted |= bit(layer, kind);
      }
    }
    wireWatches += isWireWatched() ? 0 : 1;
    subscribe(Stream.concat(subscriptions.stream(), Stream.of(new Subscription(wanted, watcher))));
  }

  public void remove(Consumer<TraceEvent> watcher) {
    subscribe(subscriptions.stream().filter(other -> !other.watcher().equals(watcher)));
  }

  public TraceDecoder decoder() {
    return decoder;
  }

  public void setDecoder(TraceDecoder decoder) {
    this.decoder = decoder;
  }

  /** Whether anyone wants the dwords on the wires. */
  public boolean isWireWatched() {
    return (interests & WIRE) != 0;
  }

  /** A number that changes after each time in which nobody watched the wires. */
  public int wireWatches() {
    return wireWatches;
  }

  /** Runs an action once, when the simulation next reaches what it was run for. */
  public void whenAtRest(Runnable action) {
    whenAtRest.add(action);
  }

  void cameToRest() {
    while (!whenAtRest.isEmpty()) {
      whenAtRest.remove(whenAtRest.size() - 1).run();
    }
  }

  boolean isWatched() {
    return interests != 0;
  }

  boolean isWatched(Layer layer, TraceEvent.Kind kind) {
    return interests != 0 && (interests & bit(layer, kind)) != 0;
  }

  void publish(TraceEvent event) {
    long bit = bit(event.layer(), event.kind());
    for (Subscription subscription : subscriptions) {
      if ((subscription.interests() & bit) != 0) {
        subscription.watcher().accept(event);
      }
    }
  }

  private void subscribe(Stream<Subscription> all) {
    subscriptions = all.collect(toImmutableList());
    interests =
        subscriptions.stream().mapToLong(Subscription::interests).reduce(0, (a, b) -> a | b);
  }

  private static long bit(Layer layer, TraceEvent.Kind kind) {
    return 1L << (layer.ordinal() * KINDS + kind.ordinal());
  }
}
