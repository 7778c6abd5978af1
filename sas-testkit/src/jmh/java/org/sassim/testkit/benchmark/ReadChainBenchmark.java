package org.sassim.testkit.benchmark;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Kibibytes per second through the chain in reads of 1 MiB; for SSP, each is a DATA frame. */
@State(Scope.Thread)
@Fork(2)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 5, time = 2)
public class ReadChainBenchmark {
  @Param({"sas", "sata", "bit-exact"})
  public String path;

  private Chain chain;

  @Setup
  public void build() {
    chain =
        new Chain(
            domain -> path.equals("sata") ? domain.addSataDisk("disk") : domain.addSasDisk("disk"),
            cable -> cable.setBitExact(path.equals("bit-exact")));
  }

  @Benchmark
  @OperationsPerInvocation(Chain.FRAMES)
  public byte[] read() {
    return chain.read();
  }

  @TearDown
  public void verify() {
    chain.verify();
  }
}
