package org.sassim.domain.recovery;

/** Why a command needs recovery. */
public enum Trouble {
  /** Its timeout expired. */
  TIMEOUT,
  /** Its COMMAND frame had neither ACK nor NAK, so the target may or may not have it (9.2.4.2). */
  UNACKNOWLEDGED,
  /** Its frames failed, so it cannot complete, but the target may still have it (10.2.2). */
  DELIVERY_FAILED,
  /**
   * The target may have dropped it: there was a Broadcast (Asynchronous Event), another command
   * reported a reset or an overlapped tag, or discovery lost the target port.
   */
  IN_DOUBT
}
