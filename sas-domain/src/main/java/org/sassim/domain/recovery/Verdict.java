package org.sassim.domain.recovery;

/** What is to become of a command after its recovery. */
public enum Verdict {
  /** Goes on waiting. An expired timeout starts again. */
  WAIT,
  /** Sends the COMMAND frame again, with the same tag. The target must not have the command. */
  RESEND,
  /** Ends the command as failed. A read or write may be retried. */
  FAIL,
  /** Ends every command for the target port, as {@link FailedAttempt.Cause#GIVEN_UP}. */
  GIVE_UP
}
