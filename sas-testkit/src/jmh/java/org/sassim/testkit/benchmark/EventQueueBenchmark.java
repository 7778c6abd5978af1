package org.sassim.testkit.benchmark;

import java.util.PriorityQueue;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.sassim.phy.kernel.Simulation;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.kernel.Timer;

/**
 * Events per second in the hold model: each event schedules itself again, after an exponential
 * delay. Neither side allocates, and both break ties by order.
 */
@State(Scope.Thread)
@Fork(4)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
public class EventQueueBenchmark {
  private static final int HOLDS = 10_000;
  private static final int DELAYS = 1 << 14;
  private static final long MEAN_DELAY = 10 * Ticks.MICROSECOND;

  @Param({"100", "10000"})
  public int pending;

  private final long[] delays =
      new SplittableRandom(1)
          .doubles(DELAYS)
          .mapToLong(uniform -> Math.round(-MEAN_DELAY * Math.log1p(-uniform)))
          .toArray();
  private final Simulation simulation = new Simulation(1);
  private final PriorityQueue<Entry> queue = new PriorityQueue<>();
  private int drawn;
  private long order;

  private final class Holder {
    final Timer timer = simulation.site("holder").timer("its turn", this::hold);

    void hold() {
      timer.start(nextDelay());
    }
  }

  private final class Entry implements Comparable<Entry> {
    long time;
    long rank;

    void hold() {
      time += nextDelay();
      rank = order++;
      queue.add(this);
    }

    @Override
    public int compareTo(Entry other) {
      return time != other.time ? Long.compare(time, other.time) : Long.compare(rank, other.rank);
    }
  }

  @Setup
  public void fill() {
    for (int count = 0; count < pending; count++) {
      new Holder().hold();
      new Entry().hold();
    }
  }

  @Benchmark
  @OperationsPerInvocation(HOLDS)
  public void kernel() {
    long end = simulation.events() + HOLDS;
    simulation.runUntil(() -> simulation.events() == end, "the holds");
  }

  @Benchmark
  @OperationsPerInvocation(HOLDS)
  public void priorityQueue() {
    for (int count = 0; count < HOLDS; count++) {
      queue.remove().hold();
    }
  }

  private long nextDelay() {
    return delays[drawn++ & (DELAYS - 1)];
  }
}
