package org.sassim.phy;

/** A speed negotiation window that a phy may or may not support (6.7.4.2.3). */
public enum SpeedWindow {
  /** 1.5 Gbps, without training. */
  SNW_1,
  /** 3 Gbps, without training. */
  SNW_2,
  /** The exchange of phy capabilities, which leads to training. */
  SNW_3
}
