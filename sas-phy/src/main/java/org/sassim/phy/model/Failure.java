package org.sassim.phy.model;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;

/**
 * Why an operation got no result: a kind for programs, and a reason for people. The words of the
 * reason may change in any release. Immutable.
 */
public final class Failure implements Serializable {
  private static final long serialVersionUID = 1;

  /** The kinds of failure. A later release may add more. */
  public enum Kind {
    /** An OPEN_REJECT that is not retried ended the request; {@link #openReject} says which. */
    REJECTED,
    /** No connection could be opened within the I_T nexus loss time (8.2.2.3.4). */
    NEXUS_LOSS,
    /** An OPEN address frame had no answer, and the I_T nexus loss time is zero. */
    OPEN_TIMEOUT,
    /** No phy of the port has a link. */
    NO_LINK,
    /** The connection, or the request for one, was broken off. */
    BROKEN,
    /** An SMP connection ended between the request and its response. */
    NO_RESPONSE,
    /** A frame got NAK or SATA_R_ERR at every try. */
    NAK,
    /** A frame got neither ACK nor NAK, so it may or may not have arrived. */
    UNACKNOWLEDGED,
    /** The target sent, or asked for, more data than the request has room for. */
    OVERRUN,
    /** The response that ended it was malformed, or did not fit the request. */
    BAD_RESPONSE,
    /** The target sent another frame or FIS that is malformed or out of place. */
    PROTOCOL_ERROR,
    /** The target answered with the response code INVALID FRAME. */
    INVALID_FRAME,
    /** The target answered with the response code OVERLAPPED TAG ATTEMPTED. */
    OVERLAPPED_TAG,
    /** The target answered with an error, such as CHECK CONDITION for a read. */
    REFUSED,
    /** No answer came in time. */
    TIMED_OUT,
    /** A task management function, a reset or the caller ended it. */
    ABORTED,
    /** It was never sent, since another disk has, or may have, taken the place of its own. */
    REPLACED,

    /** Never sent, since the host cannot tell which SATA disk it was for. It may be made anew. */
    MAYBE_REPLACED,
    /** The device that was to carry it out lost power, or its domain was closed. */
    POWER_LOST,
    /** Anything else, such as a reason that a model gave in words alone. */
    OTHER
  }

  private final Kind kind;
  private final String reason;
  private final @Nullable Primitive openReject;
  private final boolean isFinal;

  private Failure(Kind kind, String reason, @Nullable Primitive openReject, boolean isFinal) {
    this.isFinal = isFinal;
    this.kind = requireNonNull(kind);
    this.reason = requireNonNull(reason);
    this.openReject = openReject;
  }

  /** A failure whose reason completes "… failed: ". */
  public static Failure of(Kind kind, String reason) {
    return new Failure(kind, reason, null, /* isFinal= */ false);
  }

  /** This failure, caused by an OPEN_REJECT. */
  public Failure withOpenReject(Primitive reject) {
    checkArgument(reject.family() == Primitive.Family.OPEN_REJECT, "%s is no OPEN_REJECT", reject);
    return new Failure(kind, reason, reject, isFinal);
  }

  /** This failure in other words. */
  public Failure withReason(String newReason) {
    return new Failure(kind, newReason, openReject, isFinal);
  }

  /** This failure, after error recovery has given up on the target. */
  public Failure asFinal() {
    return new Failure(kind, reason, openReject, /* isFinal= */ true);
  }

  /** Whether error recovery has given up on the target, so that a retry by this path is in vain. */
  public boolean isFinal() {
    return isFinal;
  }

  /** The kind. */
  public Kind kind() {
    return kind;
  }

  /** The OPEN_REJECT that caused it, as it arrived; behind a nexus loss, the last. */
  public Optional<Primitive> openReject() {
    return Optional.ofNullable(openReject);
  }

  /** The cause in words. */
  public String reason() {
    return reason;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Failure failure
        && kind == failure.kind
        && reason.equals(failure.reason)
        && openReject == failure.openReject
        && isFinal == failure.isFinal;
  }

  @Override
  public int hashCode() {
    return reason.hashCode();
  }

  /** The reason. */
  @Override
  public String toString() {
    return reason;
  }
}
