package org.sassim.link.dword;

import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/**
 * The other dwords that a transmitter must leave between primitives of one kind. Where deletable
 * primitives do not count as such, a gap has one period more, which a clock tolerance ALIGN may
 * take.
 */
final class PrimitiveSpacing {
  /** At most so many NOTIFYs, and then as many other dwords (7.2.5.3.1). */
  private static final int NOTIFIES_IN_A_ROW = 3;

  /** 7.12.4.3. */
  private static final int DWORDS_BETWEEN_AIPS = 1;

  private Primitive lastSequence = Primitive.BREAK;
  private long nextSameSequenceAt;
  private long nextAipAt;
  private int notifies;
  private long notifiesForgottenAt;

  void reset() {
    nextSameSequenceAt = 0;
    nextAipAt = 0;
    notifiesForgottenAt = 0;
  }

  /** The time before which a primitive must not start. */
  long earliestStart(Primitive primitive) {
    if (primitive == lastSequence) {
      return nextSameSequenceAt;
    }
    if (primitive.family() == Primitive.Family.AIP) {
      return nextAipAt;
    }
    return primitive.family() == Primitive.Family.NOTIFY && notifies == NOTIFIES_IN_A_ROW
        ? notifiesForgottenAt
        : 0;
  }

  void transmitted(Run run) {
    Primitive primitive = run.primitive();
    if (primitive.sequence().detectedAfter() > 1) {
      // A receiver takes a repetition for the same sequence unless other dwords part them (7.2.4).
      lastSequence = primitive;
      nextSameSequenceAt = afterGap(run, primitive.sequence().transmitted() + 1);
    } else if (primitive.family() == Primitive.Family.AIP) {
      nextAipAt = afterGap(run, DWORDS_BETWEEN_AIPS + 1);
    } else if (primitive.isDeletable()) {
      deletableTransmitted(run);
    }
  }

  /** It parts no sequences, so a gap that holds it grows (7.2.4.1). */
  private void deletableTransmitted(Run run) {
    nextSameSequenceAt += run.start() < nextSameSequenceAt ? run.period() : 0;
    nextAipAt += run.start() < nextAipAt ? run.period() : 0;
    if (run.primitive().family() == Primitive.Family.NOTIFY) {
      notifies = run.start() < notifiesForgottenAt ? notifies + 1 : 1;
      notifiesForgottenAt = afterGap(run, NOTIFIES_IN_A_ROW);
    }
  }

  private static long afterGap(Run run, int periods) {
    return run.end() + (long) periods * run.period();
  }
}
