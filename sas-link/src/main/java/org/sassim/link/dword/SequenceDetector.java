package org.sassim.link.dword;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.wire.Run;

/** Detects triple and redundant primitive sequences, whole or damaged (7.2.4.6, 7.2.4.7). */
final class SequenceDetector {
  private @Nullable Primitive primitive;

  /** Which of the recent dwords were that primitive; bit 0 is its latest copy. */
  private int history;

  private boolean detected;
  private long lastCopyEnd;

  void reset() {
    primitive = null;
  }

  /** Whether this run of primitives completes a sequence. */
  boolean detects(Run run) {
    Primitive.Sequence sequence = run.primitive().sequence();
    if (sequence.detectedAfter() == 1) {
      return true;
    }
    int window = sequence.transmitted();
    int otherDwords = run.primitive() == primitive ? dwordsBefore(run, window) : window;
    if (otherDwords == window) {
      history = 0;
      detected = false;
    }
    primitive = run.primitive();
    lastCopyEnd = run.end();
    history <<= otherDwords;
    boolean detectedBefore = detected;
    for (int copy = 0; copy < Math.min(run.dwords(), window); copy++) {
      history = (history << 1 | 1) & ((1 << window) - 1);
      detected |= Integer.bitCount(history) >= sequence.detectedAfter();
    }
    return detected && !detectedBefore;
  }

  /** The dwords since the last copy, up to a limit, not counting a clock tolerance ALIGN. */
  private int dwordsBefore(Run run, int limit) {
    long periods = Math.max(0, run.start() - lastCopyEnd) / run.period();
    return (int) Math.min(periods > run.alignPhase() ? periods - 1 : periods, limit);
  }
}
