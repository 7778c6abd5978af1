package org.sassim.phy.kernel;

import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** A state machine of the standard. Its states and transitions are data, its decisions code. */
public abstract class StateMachine<
    S extends Enum<S> & MachineState, T extends Enum<T> & MachineTransition<S>> {
  protected final Site site;
  private final Layer layer;
  private final TransitionCounts.Table<S> table;
  private final S[] states;
  private final TracePublisher trace;

  /** The state's ordinal. Writing a reference would cost the collector work at each transition. */
  private int state;

  /** Starts in {@code initial}, without running its entry actions. */
  protected StateMachine(Site site, Layer layer, S initial, Class<T> transitions) {
    this.site = site;
    this.layer = layer;
    this.trace = site.simulation().trace();
    this.state = initial.ordinal();
    this.table =
        site.simulation().transitionCounts().tableOf(transitions, initial.getDeclaringClass());
    this.states = table.states;
  }

  public final S state() {
    return states[state];
  }

  /**
   * The only way to change state. An entry action may end by taking the next transition, which is
   * how a state that takes no time is passed.
   */
  protected final void take(T transition) {
    int ordinal = transition.ordinal();
    int from = table.ends[2 * ordinal];
    if (from != state && from != TransitionCounts.Table.ANY_STATE) {
      throw cannotTake(table.edge(ordinal));
    }
    table.count(ordinal);
    if (trace.isWatched(layer, TraceEvent.Kind.TRANSITION)) {
      report(table.edge(ordinal));
    }
    state = table.ends[2 * ordinal + 1];
    enter(states[state]);
  }

  /** Runs a state's "upon entry" actions. */
  protected void enter(S entered) {}

  /** A stopped timer that names this machine and its state in the report of a stuck domain. */
  protected final Timer timer(String name, Runnable action) {
    return new Timer(site.simulation(), this, name, action);
  }

  protected final IllegalStateException brokenInvariant(String what) {
    return site.simulation().brokenInvariant(this, what);
  }

  private IllegalStateException cannotTake(Edge<S> edge) {
    return brokenInvariant("cannot take " + edge);
  }

  private void report(Edge<S> edge) {
    site.trace(
        layer,
        TraceEvent.Kind.TRANSITION,
        new TraceEvent.Transition(state().label(), edge.to().label(), edge.clause()));
  }

  @Override
  public String toString() {
    return site + " in " + state().label();
  }
}
