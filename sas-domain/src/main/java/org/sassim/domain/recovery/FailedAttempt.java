package org.sassim.domain.recovery;

import java.time.Duration;
import java.util.Optional;
import org.sassim.transport.scsi.ScsiResult;

/** One try of a read or write that did not succeed. It may be the READ CAPACITY before it. */
public interface FailedAttempt {
  /** The kinds of failure. */
  enum Cause {
    /** The target answered with a status other than GOOD. */
    STATUS,
    /** Frames were lost, refused or malformed. */
    DELIVERY_FAILED,
    /** The command's timeout expired. */
    TIMEOUT,
    /** A task management function or a reset ended the command. */
    ABORTED,
    /** No connection to the target port could be opened. */
    UNREACHABLE,
    /** Error recovery gave up on the target port. */
    GIVEN_UP
  }

  /** The kind of failure. */
  Cause cause();

  /** What the target answered, if the cause is {@link Cause#STATUS}. */
  Optional<ScsiResult> result();

  /** The cause in words. */
  String reason();

  /** The time from the start of the read or write to the end of this try. */
  Duration elapsed();

  /** Whether the next try would go to another port of the device. */
  boolean pathChanged();
}
