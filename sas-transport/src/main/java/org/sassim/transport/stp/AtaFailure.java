package org.sassim.transport.stp;

/** Why an ATA command got no result. */
public record AtaFailure(Kind kind, String reason) {
  /** What a driver can do about it. */
  public enum Kind {
    /** A reset or an error aborted the command, and it may well work next time. */
    INTERRUPTED,
    TIMED_OUT,
    /** Retries have been made already. */
    UNREACHABLE
  }
}
