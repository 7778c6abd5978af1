package org.sassim.testkit.support;

import java.util.function.Supplier;
import org.sassim.domain.Domain;
import org.sassim.domain.TraceFilter;
import org.sassim.domain.Watch;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Promise;
import org.sassim.phy.trace.TraceEvent;

/** Waits for the n-th event that passes a filter. */
public final class Countdown {
  private final Promise<TraceEvent> promise;
  private final Watch watch;
  private int left;

  public Countdown(Domain domain, TraceFilter filter, int n, Supplier<String> name) {
    left = n;
    promise = domain.scheduler().promise(name);
    watch = domain.watch(filter, this::count);
  }

  public Pending<TraceEvent> pending() {
    return promise.pending();
  }

  /** Stops counting, and leaves the result pending. */
  public void cancel() {
    watch.close();
  }

  private void count(TraceEvent event) {
    if (--left == 0) {
      watch.close();
      promise.succeed(event);
    }
  }
}
