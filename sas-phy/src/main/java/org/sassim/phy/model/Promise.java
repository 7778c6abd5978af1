package org.sassim.phy.model;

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
}
