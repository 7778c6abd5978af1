package org.sassim.phy;

/** A running disparity (6.3.3). */
public enum Disparity {
  /** RD-: the next character has at least as many ones as zeros. */
  NEGATIVE,
  /** RD+: the next character has at least as many zeros as ones. */
  POSITIVE
}
