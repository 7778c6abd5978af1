package org.sassim.phy.kernel;

import org.sassim.phy.trace.WireFrame;

/** A frame whose bytes still lie in a buffer that will be used again. */
public interface LentFrame extends WireFrame {
  /** Copies the bytes, unless that was done before, and so becomes immutable. */
  WireFrame keep();
}
