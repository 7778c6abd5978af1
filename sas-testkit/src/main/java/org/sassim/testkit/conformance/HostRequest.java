package org.sassim.testkit.conformance;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.model.Pending;

/** A read or a write of the host under test. However it is awaited, wrong data fails the case. */
final class HostRequest {
  private final HostBench<?> bench;
  private final String name;
  private boolean ended;
  private @Nullable String failure;
  private @Nullable AssertionError wrongData;

  /** The judge sees the result at the time at which the driver yields it. */
  <T extends @Nullable Object> HostRequest(
      HostBench<?> bench, String name, Pending<T> pending, Consumer<T> judge) {
    this.bench = bench;
    this.name = name;
    pending
        .onSuccess(
            result -> {
              try {
                judge.accept(result);
              } catch (AssertionError wrong) {
                wrongData = wrong;
              }
              end();
            })
        .onFailure(
            cause -> {
              failure = cause.getMessage();
              end();
            });
  }

  boolean hasEnded() {
    return ended;
  }

  /** Expects it to end, well or not, and tells whether it succeeded. */
  @CanIgnoreReturnValue
  boolean ends() {
    return endsWithin(HostBench.PATIENCE);
  }

  @CanIgnoreReturnValue
  boolean endsWithin(Duration limit) {
    bench.await(name + " to end", this::hasEnded, limit);
    if (wrongData != null) {
      throw new AssertionError(name + " succeeded: " + wrongData.getMessage());
    }
    return failure == null;
  }

  void succeeds() {
    HostBench.check(ends(), name + " to succeed, but got: " + failure);
  }

  void fails() {
    HostBench.check(!ends(), name + " to fail, but it succeeded");
  }

  private void end() {
    ended = true;
    bench.news.tell();
  }
}
