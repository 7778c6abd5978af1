package org.sassim.phy.kernel;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.ServiceLoader;

/** How often each transition was taken, summed over the machines of one simulation. */
public final class TransitionCounts {
  private static final ImmutableList<TransitionTally> TALLIES =
      ImmutableList.copyOf(ServiceLoader.load(TransitionTally.class));

  private final Map<Class<?>, Table<?>> tables = new LinkedHashMap<>();

  TransitionCounts() {}

  /** How often one transition was taken. */
  public <T extends Enum<T> & MachineTransition<?>> long of(T transition) {
    Table<?> table = tables.get(transition.getDeclaringClass());
    return table == null ? 0 : table.counts[transition.ordinal()];
  }

  /** Every transition of every kind of machine that the simulation holds, taken or not. */
  public Map<Edge<?>, Long> all() {
    Map<Edge<?>, Long> all = new LinkedHashMap<>();
    for (Table<?> table : tables.values()) {
      for (int i = 0; i < table.counts.length; i++) {
        all.merge(table.edge(i), table.counts[i], Long::sum);
      }
    }
    return all;
  }

  @SuppressWarnings("unchecked") // A class of transitions has one class of states.
  <S extends Enum<S> & MachineState> Table<S> tableOf(
      Class<? extends MachineTransition<S>> transitions, Class<S> states) {
    Table<S> table = (Table<S>) tables.get(transitions);
    if (table == null) {
      table = new Table<>(transitions, states);
      tables.put(transitions, table);
    }
    return table;
  }

  /** One machine's transitions, by ordinal. */
  static final class Table<S extends Enum<S> & MachineState> {
    /** In place of the state that a transition leaves, if it may leave any. */
    static final int ANY_STATE = -1;

    final S[] states;

    /** The ordinals of the state that each transition leaves and of the one that it enters. */
    final int[] ends;

    private final Edge<S>[] edges;
    private final long[] counts;

    @SuppressWarnings("unchecked") // An array of a generic type.
    Table(Class<? extends MachineTransition<S>> transitions, Class<S> stateClass) {
      states = requireNonNull(stateClass.getEnumConstants());
      MachineTransition<S>[] constants = requireNonNull(transitions.getEnumConstants());
      edges = (Edge<S>[]) new Edge<?>[constants.length];
      Arrays.setAll(edges, ordinal -> constants[ordinal].edge());
      ends = new int[2 * edges.length];
      for (int ordinal = 0; ordinal < edges.length; ordinal++) {
        S from = edges[ordinal].from();
        ends[2 * ordinal] = from == null ? ANY_STATE : from.ordinal();
        ends[2 * ordinal + 1] = edges[ordinal].to().ordinal();
      }
      counts = new long[edges.length];
      TALLIES.forEach(tally -> tally.add(this, Arrays.asList(edges), counts));
    }

    Edge<S> edge(int ordinal) {
      return edges[ordinal];
    }

    void count(int ordinal) {
      counts[ordinal]++;
    }
  }
}
