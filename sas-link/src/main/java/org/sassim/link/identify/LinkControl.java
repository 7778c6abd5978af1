package org.sassim.link.identify;

import org.sassim.link.dword.DwordListener;

/** SL or XL: what takes over a logical phy, and gets its dwords, once it is identified. */
public interface LinkControl extends DwordListener {
  /** Enable Disable SAS Link (Enable). */
  void enable();

  /** Enable Disable SAS Link (Disable). It comes only after an enable. */
  void disable();
}
