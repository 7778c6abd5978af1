package org.sassim.phy.coding;

/** What a receiver makes of four characters (6.4). */
public enum DwordKind {
  /** K28.3 or K28.5, then three data characters. */
  PRIMITIVE,
  /** Four data characters. */
  DATA,
  /** Anything else. */
  INVALID
}
