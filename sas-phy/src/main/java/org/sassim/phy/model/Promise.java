package org.sassim.phy.model;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The end of a {@link Pending} that its maker holds. It is ended once. Only the library implements
 * this interface.
 *
 * @param <T> what the operation yields
 */
public interface Promise<T extends @Nullable Object> {
  /** What to hand to those who wait. */
  Pending<T> pending();

  /** Ends the operation with a result, which is null only for {@code Void}. */
  void succeed(@Nullable T value);

  /** Ends the operation with a reason, which completes "… failed: ", and the kind OTHER. */
  void fail(String reason);

  /** Ends the operation with a failure. */
  void fail(Failure failure);

  /**
   * Does work for this promise, and returns what it yields. A trace counts the commands that the
   * work sends as part of the request during which the promise was made, such as {@code host.read}.
   * A driver needs this for what it sends later than in that call, and only for traces.
   */
  <R extends @Nullable Object> R onBehalf(Supplier<R> work);
}
