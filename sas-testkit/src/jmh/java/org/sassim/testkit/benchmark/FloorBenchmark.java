package org.sassim.testkit.benchmark;

import java.util.zip.CRC32;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** The least that a read of the chain can cost: two copies and two CRCs for each frame. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
public class FloorBenchmark {
  private static final int HEADER = 24;
  private static final int PAYLOAD = Chain.BYTES / Chain.FRAMES;

  private final byte[] medium = new byte[Chain.BYTES];
  private final byte[] frame = new byte[HEADER + PAYLOAD];
  private final CRC32 crc = new CRC32();

  @Benchmark
  @OperationsPerInvocation(Chain.FRAMES)
  public byte[] read(Blackhole checks) {
    byte[] buffer = new byte[Chain.BYTES];
    for (int offset = 0; offset < Chain.BYTES; offset += PAYLOAD) {
      System.arraycopy(medium, offset, frame, HEADER, PAYLOAD);
      checks.consume(crcOfFrame());
      checks.consume(crcOfFrame());
      System.arraycopy(frame, HEADER, buffer, offset, PAYLOAD);
    }
    return buffer;
  }

  private long crcOfFrame() {
    crc.reset();
    crc.update(frame, 0, frame.length);
    return crc.getValue();
  }
}
