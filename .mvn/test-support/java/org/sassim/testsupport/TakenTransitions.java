package org.sassim.testsupport;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.Cleaner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sassim.phy.kernel.Edge;
import org.sassim.phy.kernel.TransitionTally;

/** Sums the transitions that a module's tests take, into the file named by sas.test.taken. */
public final class TakenTransitions implements TransitionTally {
  private final String file = System.getProperty("sas.test.taken");
  private final Cleaner cleaner = Cleaner.create();
  private final IdentityHashMap<long[], List<? extends Edge<?>>> live = new IdentityHashMap<>();
  private final Map<String, Long> totals = new TreeMap<>();

  public TakenTransitions() {
    if (file != null) {
      Runtime.getRuntime().addShutdownHook(new Thread(this::write));
    }
  }

  /** The clause, the source and the target, between tabs. */
  public static String row(Edge<?> edge) {
    String from = edge.from() == null ? "any state" : edge.from().label();
    return String.join("\t", edge.clause(), from, edge.to().label());
  }

  @Override
  public synchronized void add(Object counter, List<? extends Edge<?>> edges, long[] counts) {
    if (file != null) {
      live.put(counts, edges);
      cleaner.register(counter, () -> sum(counts));
    }
  }

  private synchronized void sum(long[] counts) {
    List<? extends Edge<?>> edges = live.remove(counts);
    for (int i = 0; edges != null && i < counts.length; i++) {
      totals.merge(row(edges.get(i)), counts[i], Long::sum);
    }
  }

  private synchronized void write() {
    List.copyOf(live.keySet()).forEach(this::sum);
    try {
      Files.write(
          Path.of(file),
          totals.entrySet().stream().map(row -> row.getKey() + "\t" + row.getValue()).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
