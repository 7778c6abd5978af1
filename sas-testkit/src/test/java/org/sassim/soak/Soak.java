package org.sassim.soak;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Stopwatch;
import com.google.common.base.Throwables;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.sassim.domain.Trace;
import org.sassim.testkit.trace.TraceFiles;

/** Runs a range of seeds, or one with its story and trace. See docs/soak.md. */
public final class Soak {
  private static final String USAGE = "Usage: soak SEED, or soak FIRST LAST [THREADS]";
  private static final int EVENTS_KEPT = 200_000;
  private static final int STORIES_SHOWN = 3;
  private static final int SEEDS_A_LINE = 1_000;

  private final PrintStream out;
  private final Multiset<Enum<?>> reached = HashMultiset.create();
  private final SortedSet<Long> failed = new TreeSet<>();
  private long done;

  private Soak(PrintStream out) {
    this.out = out;
  }

  public static void main(String[] arguments) throws IOException {
    List<Long> numbers = Arrays.stream(arguments).map(Longs::tryParse).toList();
    if (numbers.isEmpty()
        || numbers.size() > 3
        || numbers.stream().anyMatch(number -> number == null || number < 1)
        || (numbers.size() > 1 && numbers.get(1) < numbers.get(0))) {
      System.err.println(USAGE + "; all are 1 or more, and LAST is not below FIRST.");
      System.exit(2);
    }
    Soak soak = new Soak(System.out);
    if (numbers.size() == 1) {
      soak.explain(numbers.get(0));
    } else {
      long threads =
          numbers.size() == 3 ? numbers.get(2) : Runtime.getRuntime().availableProcessors();
      soak.run(numbers.get(0), numbers.get(1), Ints.saturatedCast(threads));
    }
    System.exit(soak.failed.isEmpty() ? 0 : 1);
  }

  private void run(long first, long last, int threads) {
    Stopwatch clock = Stopwatch.createStarted();
    AtomicLong next = new AtomicLong(first);
    Runnable worker =
        () -> {
          for (long seed = next.getAndIncrement(); seed <= last; seed = next.getAndIncrement()) {
            record(new Seed(seed).run());
          }
        };
    ExecutorService pool = Executors.newCachedThreadPool();
    Stream.generate(() -> CompletableFuture.runAsync(worker, pool))
        .limit(threads)
        .toList()
        .forEach(CompletableFuture::join);
    pool.shutdown();
    Stream.of(Shape.values(), Disturbance.values(), Excuse.values())
        .flatMap(Arrays::stream)
        .forEach(
            each ->
                out.printf(
                    "%8d  %s %s%n",
                    reached.count(each), each.getDeclaringClass().getSimpleName(), each));
    out.println(done + " seeds in " + clock + "; " + failed.size() + " failed " + failed);
  }

  private synchronized void record(Seed.Outcome outcome) {
    reached.addAll(outcome.story().reached());
    if (outcome.failure().isPresent()) {
      failed.add(outcome.seed());
      String message =
          String.valueOf(Throwables.getRootCause(outcome.failure().get()).getMessage());
      out.println(
          failed.size() <= STORIES_SHOWN
              ? outcome + "\n"
              : "Seed "
                  + outcome.seed()
                  + " failed: "
                  + message.lines().limit(2).collect(joining()));
    }
    if (++done % SEEDS_A_LINE == 0) {
      out.println(done + " seeds, " + failed.size() + " failed");
    }
  }

  private void explain(long number) throws IOException {
    Seed seed = new Seed(number);
    Trace trace = seed.domain().trace().keepLast(EVENTS_KEPT);
    Seed.Outcome outcome = seed.run();
    out.println(outcome);
    if (outcome.failure().isPresent()) {
      failed.add(number);
      outcome.failure().get().printStackTrace(out);
    }
    Path folder = Files.createDirectories(Path.of("target", "sas-traces"));
    out.println(
        "The last events are in "
            + TraceFiles.write(trace, folder.resolve("soak-" + number + ".txt")));
  }
}
