package org.sassim.phy.model;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Simulated time, as one device or a test sees it. When a device loses power, its delays and
 * blocking code end, and their results fail as {@link Failure.Kind#POWER_LOST}. Only the library
 * implements this interface.
 */
public interface Scheduler {
  /** The simulated time since the domain was created. */
  Duration now();

  /** A stream that depends only on the domain's seed and the device's name. */
  java.util.random.RandomGenerator random();

  /** Succeeds after a time. The domain does not settle before. */
  Pending<Void> delay(Duration time);

  /**
   * Succeeds after a time, like {@link #delay}, but does not keep the domain from settling. Use it
   * for a watchdog or a poll: one that repeats with {@code delay} never lets the domain settle. It
   * is still due at its time, if the simulation runs that far for any other reason.
   */
  Pending<Void> backgroundDelay(Duration time);

  /**
   * Runs a task after each period, from one period from now. The domain may settle meanwhile. The
   * task must not block.
   */
  @CanIgnoreReturnValue
  Arrangement every(Duration period, Runnable task);

  /** Waits for a {@link #delay}. */
  void sleep(Duration time);

  /** An operation for the caller to end. Its name is asked for only when a message needs it. */
  <T extends @Nullable Object> Promise<T> promise(Supplier<String> name);

  /** An operation that has already succeeded. */
  <T extends @Nullable Object> Pending<T> completed(T value);

  /** Yields all their results, in their order, or fails as soon as one of them does. */
  <T extends @Nullable Object> Pending<List<T>> all(
      List<? extends Pending<? extends T>> operations);

  /** Ends as the first of them to end does, well or not. There must be at least one. */
  <T extends @Nullable Object> Pending<T> any(List<? extends Pending<? extends T>> operations);

  /**
   * Says that the model has come to a branch, which an enum constant or a string names. The
   * explorer counts the seeds that reach it. Otherwise it does nothing.
   */
  void mark(Object branch);

  /** An empty queue for blocking code to wait on. Its name appears in messages. */
  <T> Mailbox<T> mailbox(String name);

  /**
   * Runs blocking code, which may call {@link Pending#await} and {@link #sleep}. It takes turns
   * with the simulation and with other such code, so it needs no locks and is deterministic.
   * Whatever it throws comes out of the running simulation as a {@link ModelException}, with one
   * exception: an {@link OperationFailedException} only fails the result, if that has an {@code
   * onFailure} callback or other blocking code awaits it.
   */
  @CanIgnoreReturnValue
  Pending<Void> start(String name, Runnable code);

  /** Like {@link #start}, for code that returns a result. */
  <T extends @Nullable Object> Pending<T> compute(String name, Supplier<T> code);
}
