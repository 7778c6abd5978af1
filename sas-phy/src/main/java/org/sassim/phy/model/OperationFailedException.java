package org.sassim.phy.model;

import java.util.Optional;
import org.sassim.phy.Primitive;

/** An operation failed in the simulated domain. The message gives the protocol's reason. */
public final class OperationFailedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Failure failure;

  /** Names the operation, and why it failed. The kind is {@link Failure.Kind#OTHER}. */
  public OperationFailedException(String operation, String reason) {
    this(operation, Failure.of(Failure.Kind.OTHER, reason));
  }

  /** Names the operation, and its failure. */
  public OperationFailedException(String operation, Failure failure) {
    super(operation + " failed: " + failure.reason());
    this.failure = failure;
  }

  /** The kind of failure. Decide by this, never by a text. */
  public Failure.Kind kind() {
    return failure.kind();
  }

  /** The OPEN_REJECT that caused it; behind a nexus loss, the last. */
  public Optional<Primitive> openReject() {
    return failure.openReject();
  }

  /** The reason alone, for people. */
  public String reason() {
    return failure.reason();
  }

  /** All three as one value, with which to {@linkplain Promise#fail(Failure) fail} another. */
  public Failure failure() {
    return failure;
  }
}
