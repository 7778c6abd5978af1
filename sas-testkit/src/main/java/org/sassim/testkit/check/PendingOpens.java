package org.sassim.testkit.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The connection requests on one logical link that have had no answer. A phy ignores an OPEN that
 * comes at the wrong time and says nothing of it, so several may be the one that it is working on.
 */
final class PendingOpens {
  /** The most received requests that are remembered. Each may still get an OPEN_REJECT. */
  private static final int MOST_KEPT = 64;

  /** Times are rounded, so the wire does not tell the order of events that are this close. */
  private static final long SAME_TIME = 30;

  private final List<Open> theirs = new ArrayList<>(2);
  private @Nullable Open own;

  /** Whether the phy may have given up its own request, or had an answer to it. */
  private boolean ownInDoubt;

  /** After an AIP any OPEN overrides the phy's own (7.12.2.2), and so does one after a BREAK. */
  private long overridableAt = Ledger.NEVER;

  private long acceptedAt = Ledger.NEVER;
  private long rejectedAt = Ledger.NEVER;

  /** The received requests, oldest first. */
  List<Open> theirs() {
    return theirs;
  }

  @Nullable Open own() {
    return own;
  }

  boolean surelyAwaitsAnswer() {
    return own != null && !ownInDoubt;
  }

  void clear() {
    theirs.clear();
    own = null;
  }

  /** Returns false if an OPEN_ACCEPT came just as the frame ended, which the phy may have taken. */
  boolean transmitted(Open open) {
    own = open;
    forgetThoseSettledBy(open.start());
    ownInDoubt = rejectedAt >= open.end() - SAME_TIME;
    if (!theirs.isEmpty()) {
      theirs.removeIf(this::loses);
    }
    ownInDoubt |= !theirs.isEmpty();
    return acceptedAt < open.end() - SAME_TIME;
  }

  void received(Open open) {
    if (loses(open)) {
      return;
    }
    ownInDoubt = true;
    if (theirs.size() == MOST_KEPT) {
      theirs.remove(1);
    }
    theirs.add(open);
  }

  void aipOrBreakReceived(long time) {
    overridableAt = time;
  }

  /** Returns the phy's own request, if the answer surely ends it. */
  @Nullable Open answerReceived(long time, boolean accepted) {
    if (accepted) {
      acceptedAt = time;
    } else {
      rejectedAt = time;
    }
    Open answered = own;
    if (answered == null || ownInDoubt || time <= answered.end() + SAME_TIME) {
      ownInDoubt = true;
      return null;
    }
    own = null;
    return answered;
  }

  /** The received request that an answer is for; null if there is none, or no telling which. */
  @Nullable Open onlyOneReceived() {
    for (int index = 1; index < theirs.size(); index++) {
      if (!theirs.get(index).asksForTheSame(theirs.get(0))) {
        return null;
      }
    }
    return theirs.isEmpty() ? null : theirs.get(0);
  }

  /** Whether another phy's request may be one that came in here, and was passed on. */
  boolean hasReceived(Open passedOn) {
    return !theirs.isEmpty() && theirs.stream().anyMatch(passedOn::hasSameEnds);
  }

  void answerTransmitted(long time) {
    if (!theirs.isEmpty()) {
      theirs.remove(0);
    }
    allEnded(time);
  }

  /** The phy sent AIP, so it has turned to the other end's request. */
  void ownWithdrawn() {
    own = null;
  }

  /** The phy sent what leaves no request pending, except any that it had no time to see. */
  void allEnded(long time) {
    own = null;
    forgetThoseSettledBy(time);
  }

  private boolean loses(Open crossing) {
    return own != null
        && !ownInDoubt
        && overridableAt < own.start() - Ledger.REACTION_TIME
        && own.outranks(crossing);
  }

  private void forgetThoseSettledBy(long time) {
    while (!theirs.isEmpty() && theirs.get(0).end() < time - Ledger.REACTION_TIME) {
      theirs.remove(0);
    }
  }
}
