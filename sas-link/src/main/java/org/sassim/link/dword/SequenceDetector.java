package org.sassim.link.dword;

import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/** Detects triple and redundant primitive sequences, whole or damaged (7.2.4.6, 7.2.4.7). */
final class SequenceDetector {
  private static final int REMEMBERED = Primitive.Sequence.REDUNDANT.transmitted();

  private static final int BITS_PER_DWORD = Long.SIZE / REMEMBERED;
  private static final int ONE_DWORD = (1 << BITS_PER_DWORD) - 1;

  /**
   * The last dwords but deletable ones, with the newest in the lowest bits. Each is one more than
   * its primitive's ordinal, or zero if it is in no such sequence.
   */
  private long recent;

  /** A bit for each of them, set if its sequence has been detected. */
  private int detected;

  private long rememberedUntil;

  void reset() {
    recent = 0;
  }

  /** Whether this run of primitives completes a sequence. */
  boolean detects(Run run) {
    Primitive primitive = run.primitive();
    if (primitive.isDeletable()) {
      skipTo(run); // It takes time, but parts nothing (7.2.4.1).
      return true;
    }
    if (primitive.sequence().detectedAfter() == 1) {
      return true;
    }
    skipTo(run);
    boolean completes = false;
    for (int copy = 0; copy < Math.min(run.dwords(), REMEMBERED); copy++) {
      completes |= addCopy(primitive);
    }
    return completes;
  }

  private boolean addCopy(Primitive primitive) {
    int code = primitive.ordinal() + 1;
    int window = primitive.sequence().transmitted();
    boolean detectedBefore = false;
    int copies = 1;
    for (int age = 0; age < window; age++) {
      if (((recent >>> (age * BITS_PER_DWORD)) & ONE_DWORD) == code) {
        detectedBefore |= (detected & (1 << age)) != 0;
        copies += age < window - 1 ? 1 : 0;
      }
    }
    boolean enough = copies >= primitive.sequence().detectedAfter();
    moveOn(1);
    recent |= code;
    detected |= enough || detectedBefore ? 1 : 0;
    return enough && !detectedBefore;
  }

  /** Remembers the other dwords before a run, not counting a clock tolerance ALIGN. */
  private void skipTo(Run run) {
    long periods = Math.max(0, run.start() - rememberedUntil) / run.period();
    moveOn((int) Math.min(periods > run.alignPhase() ? periods - 1 : periods, REMEMBERED));
    rememberedUntil = run.end();
  }

  private void moveOn(int dwords) {
    recent <<= dwords * BITS_PER_DWORD;
    detected <<= dwords;
  }
}
