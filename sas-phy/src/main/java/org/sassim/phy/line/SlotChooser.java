package org.sassim.phy.line;

import org.sassim.phy.signal.DwordSignal;

/**
 * Chooses the dwords that a {@link LineReceiver} must decode, because they can change something:
 * the primitives that give dword synchronization, the first few of a new pattern, a dword with a
 * wrong bit, and those after it until the running disparity, the descrambler and SP_DWS have
 * recovered. On a bit-exact lane it chooses all, up to {@link #BIT_EXACT_DWORDS} after the last
 * change.
 */
final class SlotChooser {
  /** How far a bit-exact lane follows a steady stream: two ALIGNs, or four training patterns. */
  private static final int BIT_EXACT_DWORDS = 256;

  private static final long NEVER = Noise.NEVER;

  private final Tuner tuner;
  private final SpDws dws;
  private final LogicalLinks links;
  private final BitPath bits;
  private final PatternReports reports;
  private long bitExactUntil;

  SlotChooser(Tuner tuner, SpDws dws, LogicalLinks links, BitPath bits, PatternReports reports) {
    this.tuner = tuner;
    this.dws = dws;
    this.links = links;
    this.bits = bits;
    this.reports = reports;
  }

  /** The stream is no longer steady in this slot. */
  void changedAt(long slot) {
    bitExactUntil = slot + (long) BIT_EXACT_DWORDS * tuner.period();
  }

  /** Whether good dwords would change nothing in the receiver. */
  boolean isCalm() {
    return dws.isSynchronized()
        && !dws.isRecovering()
        && bits.isInStep()
        && (links.count() == 0 || links.isAligned());
  }

  /** The next slot that a settled domain cannot still have before it. */
  long nextAwaited(long earliest, Noise noise) {
    DwordSignal dwords = tuner.dwords();
    if (dwords == null) {
      return dws.isHunting() ? NEVER : earliest;
    }
    long from = onceLocked(earliest);
    boolean inTraffic = tuner.traffic() != null;
    boolean awaitsMux = inTraffic && links.count() > 0 && !links.isAligned();
    if (dws.isRecovering() || (!dws.isHunting() && (awaitsMux || !bits.isInStep()))) {
      return from;
    }
    long next = NEVER;
    if (!dws.isSynchronized() || reports.areDue()) {
      long primitive = dwords.pattern().nextControl(dwords.indexAt(from));
      next = primitive < 0 ? NEVER : dwords.timeOf(primitive);
    }
    if (inTraffic && !links.isOnFastPath()) {
      long dword = links.nextDwordFrom(from, noise.isBitExact() || !dws.isSynchronized(), noise);
      next = dword == NEVER ? next : Math.min(next, Math.max(from, tuner.slotAround(dword)));
    }
    return next;
  }

  /** The next slot that matters only because of random errors, or because the lane is bit-exact. */
  long nextChore(long earliest, Noise noise) {
    if (tuner.dwords() == null) {
      return NEVER;
    }
    long from = onceLocked(earliest);
    if (noise.isBitExact() && from < bitExactUntil) {
      return from;
    }
    long error = dws.isHunting() ? NEVER : noise.nextErrorFrom(from, tuner.rate());
    return Math.min(error == NEVER ? NEVER : tuner.slotAround(error), nextOverflow(from, noise));
  }

  /** The next slot in which the elasticity buffer is full. */
  long nextOverflow(long earliest, Noise noise) {
    return dws.isSynchronized() && tuner.traffic() != null
        ? noise.nextOverflowFrom(earliest, tuner.rate())
        : NEVER;
  }

  private long onceLocked(long slot) {
    return dws.isHunting() ? Math.max(slot, tuner.lockedAt()) : slot;
  }
}
