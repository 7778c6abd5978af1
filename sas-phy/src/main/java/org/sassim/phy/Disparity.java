package org.sassim.phy;

/** A running disparity (6.3.3). */
public enum Disparity {
  NEGATIVE,
  POSITIVE
}
