package org.sassim.smp;

import java.util.Optional;

/** A response is malformed, or its fields were read although the function was refused. */
public final class SmpException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int MALFORMED = -1;

  private final int resultCode;

  SmpException(String message) {
    super(message);
    resultCode = MALFORMED;
  }

  SmpException(String message, SmpResult result) {
    super(message);
    resultCode = result.code();
  }

  /** The result that refused the function; empty if the response was malformed. */
  public Optional<SmpResult> result() {
    return resultCode == MALFORMED ? Optional.empty() : Optional.of(SmpResult.of(resultCode));
  }
}
