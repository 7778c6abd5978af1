package org.sassim.testkit.benchmark;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.sassim.domain.Domain;
import org.sassim.domain.Expander;
import org.sassim.domain.Initiator;
import org.sassim.domain.SasDisk;

/** DATA frames per second through host, expander, expander and disk, on single links. */
@State(Scope.Thread)
@Fork(2)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 5, time = 2)
public class ReadChainBenchmark {
  private static final int FRAMES = 1024;
  private static final int BYTES = FRAMES * 1024;

  private final byte[] written = new byte[BYTES];
  private Initiator host;
  private SasDisk disk;

  @Setup
  public void build() {
    Domain domain = Domain.create();
    host = domain.addInitiator("host", 1);
    Expander near = domain.addExpander("near", 4);
    Expander far = domain.addExpander("far", 4);
    disk = domain.addSasDisk("disk");
    domain.connect(host, near);
    domain.connect(near, far);
    domain.connect(far, disk);
    domain.powerOn();
    domain.settle();
    new SplittableRandom(1).nextBytes(written);
    host.write(disk, 0, written).await();
  }

  @Benchmark
  @OperationsPerInvocation(FRAMES)
  public byte[] read() {
    return host.read(disk, 0, BYTES / disk.blockSize()).await();
  }

  @TearDown
  public void verify() {
    checkState(Arrays.equals(read(), written), "the benchmark read wrong data");
  }
}
