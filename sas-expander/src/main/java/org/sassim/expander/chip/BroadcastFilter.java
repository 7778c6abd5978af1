package org.sassim.expander.chip;

/** What an expander does with one type of Broadcast at a phy. */
public enum BroadcastFilter {
  /** Propagates it, as every phy does at first. */
  PASS,
  /** Keeps it. All that were kept go on as one with the next {@link #PASS}. */
  HOLD,
  /** Discards it, and all that were kept. */
  DROP
}
