package org.sassim.link.smp;

/** The check that both ends of an SMP connection make. */
final class SmpFrameCheck {
  private static final int SHORTEST = 2;

  /** The draft says 258; the ballot lowered it. */
  private static final int LONGEST = 257;

  private SmpFrameCheck() {}

  static boolean isGood(int dwords, boolean intact) {
    return intact && dwords >= SHORTEST && dwords <= LONGEST;
  }
}
