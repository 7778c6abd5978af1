package org.sassim.testkit.benchmark;

import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Reads of 4 KiB per second through the chain, one at a time. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 5, time = 2)
@Measurement(iterations = 10, time = 1)
public class RandomReadBenchmark {
  private static final int BYTES = 4096;

  private final Chain chain = Chain.ofSasDisk();
  private final SplittableRandom random = new SplittableRandom(1);

  @Benchmark
  public byte[] read() {
    return chain.read(random.nextInt(Chain.BYTES / BYTES) * BYTES, BYTES);
  }

  @TearDown
  public void verify() {
    chain.verify();
  }
}
