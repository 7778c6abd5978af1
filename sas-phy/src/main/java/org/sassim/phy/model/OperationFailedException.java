package org.sassim.phy.model;

/** An operation failed in the simulated domain. The message gives the protocol's reason. */
public final class OperationFailedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String reason;

  /** Names the operation, and why it failed. */
  public OperationFailedException(String operation, String reason) {
    super(operation + " failed: " + reason);
    this.reason = reason;
  }

  /** The reason alone. */
  public String reason() {
    return reason;
  }
}
