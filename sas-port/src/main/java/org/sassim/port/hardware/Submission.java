package org.sassim.port.hardware;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.model.Failure;
import org.sassim.phy.model.Pending;

/**
 * A request that hardware has taken, and its outcome. Hardware keeps no time for it: firmware sets
 * a {@link #timeout}, and forgets what it no longer waits for. Only the library implements this.
 *
 * @param <T> what comes back
 */
public interface Submission<T extends @Nullable Object> extends Pending<T> {
  /**
   * Drops the request and frees its tag, without a word to the target, which may still act on it.
   * It fails as {@link Failure.Kind#ABORTED}. One that has ended stays as it is.
   */
  void forget();

  /** Like {@link #forget()}, with this failure and the {@link #openReject}, if there is one. */
  void forget(Failure why);

  /** Whether any of it went out, so that the target may know of it. */
  boolean wasTransmitted();

  /**
   * Whether the target has shown that it has the command: by an XFER_RDY or DATA frame, or by
   * accepting a queued ATA command.
   */
  boolean wasAnswered();

  /** The last OPEN_REJECT that it met, while it waits for a connection. */
  Optional<Primitive> openReject();
}
