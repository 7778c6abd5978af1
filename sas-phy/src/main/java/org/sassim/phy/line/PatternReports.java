package org.sassim.phy.line;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.Primitive;
import org.sassim.phy.signal.LinkDwords;

/** Tells SP of the primitives in a pattern: the first few of each new one, and TRAIN_DONE. */
final class PatternReports {
  /** Of six primitives in a row, three belong to one redundant primitive sequence. */
  private static final int PRIMITIVES_REPORTED = 6;

  private static final int LAST_SIX = 0b111111;

  private final LineListener listener;
  private int due;

  /** One bit for each of the last six dwords, set if it was TRAIN_DONE. */
  private int trainDones;

  PatternReports(LineListener listener) {
    this.listener = listener;
  }

  /** The pattern may have changed. SP has no use for the primitives of a SAS link that is up. */
  void restart(@Nullable LinkDwords traffic) {
    due = traffic == null || traffic == LinkDwords.SATA ? PRIMITIVES_REPORTED : 0;
  }

  /** Whether SP has yet to hear enough of this pattern. */
  boolean areDue() {
    return due > 0;
  }

  /** Some dwords went by without a look. */
  void skipped() {
    trainDones = 0;
  }

  /** Takes note of each dword that was decoded. */
  void decoded(@Nullable Primitive primitive) {
    trainDones = ((trainDones << 1) | (primitive == Primitive.TRAIN_DONE ? 1 : 0)) & LAST_SIX;
  }

  /**
   * Reports the last dword, which came in sync.
   *
   * @param ofPattern whether it is valid, and the pattern has a primitive in its place
   * @param primitive what it was decoded as, unless that is data or part of a run
   */
  void report(boolean ofPattern, @Nullable Primitive primitive) {
    if (due > 0 && ofPattern) {
      due--;
    }
    if (primitive != null) {
      listener.primitiveReceived(primitive);
    }
    if (Integer.bitCount(trainDones) >= Primitive.TRAIN_DONE.sequence().detectedAfter()) {
      listener.trainDoneReceived();
    }
  }
}
