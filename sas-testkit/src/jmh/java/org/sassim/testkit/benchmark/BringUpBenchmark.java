package org.sassim.testkit.benchmark;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.sassim.domain.Domain;

/**
 * The time to build, power on and discover a tree with subtractive uplinks, in a 1 GiB heap, and
 * the time that an idle hour then takes.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgsAppend = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 2)
@Measurement(iterations = 10)
public class BringUpBenchmark {
  @Param({"1024", "10240"})
  public int disks;

  /** A domain that has just been brought up. */
  @State(Scope.Thread)
  public static class Settled {
    Domain domain = Domain.create();

    @Setup(Level.Iteration)
    public void bringUp(BringUpBenchmark benchmark) {
      domain = benchmark.bringUp();
    }

    @TearDown(Level.Iteration)
    public void makeRoom() {
      domain = Domain.create();
    }
  }

  /** A few iterations would leave the small tree with slower code, and flatter the large one. */
  @Setup
  public void warmUpTheCompiler() {
    for (int round = 0; round < 20; round++) {
      bringUp(1024);
    }
  }

  @Benchmark
  public Domain bringUp() {
    return bringUp(disks);
  }

  @Benchmark
  public void idleHour(Settled settled) {
    settled.domain.runFor(Duration.ofHours(1));
  }

  private static Domain bringUp(int disks) {
    return new Tree(disks, /* subtractive= */ true).domain;
  }
}
