package org.sassim.phy.model;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The result of an operation that goes on as the simulation runs. Many may be outstanding. Only the
 * library implements this interface; a model makes one with {@link Scheduler#promise}, and joins
 * several with {@link Scheduler#all} and {@link Scheduler#any}.
 *
 * @param <T> what the operation yields; {@code Void} if nothing
 */
public interface Pending<T extends @Nullable Object> {
  /**
   * Runs the simulation until the operation has ended and its callbacks have run. In code begun by
   * {@link Scheduler#start}, it waits while the simulation goes on.
   *
   * @throws OperationFailedException with the protocol's reason, if it failed
   * @throws IllegalStateException in a callback, or at the domain's limits
   */
  @CanIgnoreReturnValue
  T await();

  /** Whether the operation has ended, well or not. */
  boolean isDone();

  /** Calls back, inside the simulation, when the operation has succeeded. */
  @CanIgnoreReturnValue
  Pending<T> onSuccess(Consumer<? super T> callback);

  /** Calls back, inside the simulation, when the operation has failed. */
  @CanIgnoreReturnValue
  Pending<T> onFailure(Consumer<? super OperationFailedException> callback);

  /** This operation with another result. A failure stays a failure. */
  <R extends @Nullable Object> Pending<R> map(Function<? super T, ? extends R> function);

  /** This operation and then, if it succeeded, the next. */
  <R extends @Nullable Object> Pending<R> then(Function<? super T, Pending<R>> next);

  /** This operation or, if it fails, the one that a function makes of the failure. */
  Pending<T> recover(Function<? super OperationFailedException, Pending<T>> instead);

  /**
   * This operation, or a failure of the kind {@link Failure.Kind#TIMED_OUT} if it has not ended
   * within a time from now. The operation itself goes on.
   */
  Pending<T> timeout(Duration limit);
}
