package org.sassim.phy.model;

/** A model or a callback threw the cause. The message gives the device, the time and the seed. */
public final class ModelException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Wraps what was thrown. */
  public ModelException(String message, Throwable cause) {
    super(message, cause);
  }
}
