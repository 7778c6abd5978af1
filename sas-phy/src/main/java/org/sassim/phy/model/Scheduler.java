package org.sassim.phy.model;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Simulated time, as one device or a test sees it. A device's delays and blocking code end when it
 * loses power. Only the library implements this interface.
 */
public interface Scheduler {
  /** The simulated time since the domain was created. */
  Duration now();

  /** A stream that depends only on the domain's seed and the device's name. */
  java.util.random.RandomGenerator random();

  /** Succeeds after a time. The domain does not settle before. */
  Pending<Void> delay(Duration time);

  /** Like {@link #delay}, for a watchdog or a poll: the domain may settle meanwhile. */
  Pending<Void> backgroundDelay(Duration time);

  /** Waits for a {@link #delay}. */
  void sleep(Duration time);

  /** An operation for the caller to end. Its name is asked for only when a message needs it. */
  <T extends @Nullable Object> Promise<T> promise(Supplier<String> name);

  /** An operation that has already succeeded. */
  <T extends @Nullable Object> Pending<T> completed(T value);

  /**
   * Runs blocking code, which may call {@link Pending#await} and {@link #sleep}. It takes turns
   * with the simulation and with other such code, so it needs no locks and is deterministic.
   * Whatever it throws comes out of the running simulation as a {@link ModelException}.
   */
  @CanIgnoreReturnValue
  Pending<Void> start(String name, Runnable code);

  /** Like {@link #start}, for code that returns a result. */
  <T extends @Nullable Object> Pending<T> compute(String name, Supplier<T> code);
}
