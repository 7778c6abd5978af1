package org.sassim.testkit.conformance;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A read or a write that the disk sits on, until the case releases it or the host aborts it. */
final class Held {
  private final HostBench<?> bench;
  private @Nullable Runnable execution;
  private boolean aborted;
  private boolean released;

  Held(HostBench<?> bench) {
    this.bench = bench;
  }

  void arrive(Runnable execution) {
    this.execution = execution;
    bench.news.tell();
  }

  void abort() {
    aborted = execution != null;
    bench.news.tell();
  }

  /** Waits until the disk has it, and the host knows that it was delivered. */
  void awaitArrival() {
    bench.await("the command to reach the disk", () -> execution != null);
    bench.domain.runFor(Duration.ofNanos(100_000));
  }

  void awaitAbort() {
    bench.await("the command that the disk sits on to be aborted", () -> aborted);
  }

  /** Executes the command, unless it was aborted. */
  void release() {
    if (execution != null && !aborted && !released) {
      released = true;
      execution.run();
    }
  }
}
