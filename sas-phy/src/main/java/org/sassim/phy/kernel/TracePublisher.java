package org.sassim.phy.kernel;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/**
 * Hands events to those who watch a simulation. What nobody wants costs one test. Events are
 * published inside state machines, so they wait here until the machines are at rest.
 */
public final class TracePublisher {
  private static final int KINDS = TraceEvent.Kind.values().length;
  private static final long WIRE =
      bit(Layer.LINK, TraceEvent.Kind.TRANSMITTED) | bit(Layer.LINK, TraceEvent.Kind.RECEIVED);

  private record Subscription(long interests, Consumer<TraceEvent> watcher) {}

  /** An event, and those who watched when it happened. */
  private record Delivery(TraceEvent event, ImmutableList<Subscription> audience) {}

  private final Simulation simulation;
  private final Deque<Delivery> undelivered = new ArrayDeque<>();
  private final List<Runnable> whenAtRest = new ArrayList<>();
  private final List<Backlog> backlogs = new ArrayList<>();

  /** No later than the first time in any backlog. */
  private long backlogTime = Backlog.NOTHING_DUE;

  // Replaced, not changed, so that each event keeps its audience.
  private ImmutableList<Subscription> subscriptions = ImmutableList.of();
  private ImmutableList<Analyzer> analyzers = ImmutableList.of();
  private final WireEvent wireEvent = new WireEvent();
  private long interests;
  private boolean wireWatched;
  private int wireWatches;
  private int audience;
  private TraceDecoder decoder = TraceDecoder.PLAIN;

  /** How many of the first delivery's audience have had it, in case one of them throws. */
  private int served;

  private boolean delivering;

  TracePublisher(Simulation simulation) {
    this.simulation = simulation;
  }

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
    subscribe(Stream.concat(subscriptions.stream(), Stream.of(new Subscription(wanted, watcher))));
  }

  public void remove(Consumer<TraceEvent> watcher) {
    subscribe(subscriptions.stream().filter(other -> !other.watcher().equals(watcher)));
  }

  public void attach(Analyzer analyzer) {
    catchUp();
    analyzers = ImmutableList.<Analyzer>builder().addAll(analyzers).add(analyzer).build();
    audienceChanged();
  }

  public void detach(Analyzer analyzer) {
    catchUp();
    analyzers = analyzers.stream().filter(other -> other != analyzer).collect(toImmutableList());
    audienceChanged();
  }

  public List<Analyzer> analyzers() {
    return analyzers;
  }

  /** The one object in which analyzers are told of events. */
  public WireEvent wireEvent() {
    return wireEvent;
  }

  /** A number that changes whenever a watcher or an analyzer comes or goes. */
  public int audience() {
    return audience;
  }

  public TraceDecoder decoder() {
    return decoder;
  }

  public void setDecoder(TraceDecoder decoder) {
    this.decoder = decoder;
  }

  /** Whether anyone wants the dwords on the wires. */
  public boolean isWireWatched() {
    return wireWatched;
  }

  /** Whether a watcher wants them as trace events. */
  public boolean isWireTraced() {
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

  /**
   * Hands over the events so far, unless a watcher is the one that asks. Never call this inside a
   * state machine.
   */
  public void deliver() {
    if (undelivered.isEmpty() || delivering) {
      return;
    }
    simulation.checkCaller();
    delivering = true;
    try {
      for (; !undelivered.isEmpty(); served = 0) {
        serve(undelivered.getFirst());
        undelivered.removeFirst();
      }
    } finally {
      delivering = false;
    }
  }

  /** Shows the analyzers all dwords that have passed. */
  public void catchUp() {
    if (backlogTime <= simulation.now()) {
      workOffBacklogs();
    }
  }

  void expect(Backlog backlog, long time) {
    backlogTime = Math.min(backlogTime, time);
    if (!backlog.enlisted) {
      backlog.enlisted = true;
      backlogs.add(backlog);
    }
  }

  private void workOffBacklogs() {
    long first = Backlog.NOTHING_DUE;
    for (int index = backlogs.size() - 1; index >= 0; index--) {
      Backlog backlog = backlogs.get(index);
      backlog.catchUp();
      first = Math.min(first, backlog.firstTime());
      if (backlog.firstTime() == Backlog.NOTHING_DUE) {
        backlog.enlisted = false;
        backlogs.set(index, backlogs.get(backlogs.size() - 1));
        backlogs.remove(backlogs.size() - 1);
      }
    }
    backlogTime = first;
  }

  void cameToRest() {
    catchUp();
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
    undelivered.add(new Delivery(event, subscriptions));
  }

  private void serve(Delivery delivery) {
    TraceEvent event = delivery.event;
    long bit = bit(event.layer(), event.kind());
    while (served < delivery.audience.size()) {
      Subscription subscription = delivery.audience.get(served++);
      try {
        if ((subscription.interests() & bit) != 0) {
          subscription.watcher().accept(event);
        }
      } catch (RuntimeException | AssertionError thrown) {
        throw simulation.modelFailed("a watcher of " + event.place(), thrown);
      }
    }
  }

  private void subscribe(Stream<Subscription> all) {
    catchUp();
    subscriptions = all.collect(toImmutableList());
    interests =
        subscriptions.stream().mapToLong(Subscription::interests).reduce(0, (a, b) -> a | b);
    audienceChanged();
  }

  private void audienceChanged() {
    // The newcomer shall see each run that an expander has yet to pass on.
    simulation.workAhead().takeBack();
    audience++;
    wireWatches += wireWatched ? 0 : 1;
    wireWatched = isWireTraced() || !analyzers.isEmpty();
    List.copyOf(backlogs).forEach(Backlog::audienceChanged);
  }

  private static long bit(Layer layer, TraceEvent.Kind kind) {
    return 1L << (layer.ordinal() * KINDS + kind.ordinal());
  }
}
