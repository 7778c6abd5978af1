package org.sassim.phy.kernel;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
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
  <S extends MachineState> Table<S> tableOf(Class<? extends MachineTransition<S>> transitions) {
    return (Table<S>) tables.computeIfAbsent(transitions, unused -> new Table<>(transitions));
  }

  /** One machine's transitions, by ordinal. */
  static final class Table<S extends MachineState> {
    private final List<Edge<S>> edges = new ArrayList<>();
    private final long[] counts;

    Table(Class<? extends MachineTransition<S>> transitions) {
      for (MachineTransition<S> transition : requireNonNull(transitions.getEnumConstants())) {
        edges.add(transition.edge());
      }
      counts = new long[edges.size()];
      TALLIES.forEach(tally -> tally.add(this, edges, counts));
    }

    Edge<S> edge(int ordinal) {
      return edges.get(ordinal);
    }

    void count(int ordinal) {
      counts[ordinal]++;
    }
  }
}
