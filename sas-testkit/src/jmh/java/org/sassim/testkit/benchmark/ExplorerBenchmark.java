package org.sassim.testkit.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.sassim.testkit.explore.Explorer;
import org.sassim.testkit.generate.DomainPlan;

/** Seeds of random domains per second. The compiler keeps a core busy for the first minute. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 8, time = 10)
@Measurement(iterations = 5, time = 5)
public class ExplorerBenchmark {
  private static final int SEEDS = 200;

  @Param({"1", "2"})
  public int threads;

  @Benchmark
  @OperationsPerInvocation(SEEDS)
  public void explore() {
    Explorer.of(trial -> DomainPlan.random(trial.random()).build(trial.domain()))
        .seeds(SEEDS)
        .threads(threads)
        .progress(line -> {})
        .run();
  }
}
