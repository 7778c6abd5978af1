package org.sassim.phy.kernel;

import java.util.HexFormat;

/**
 * A running hash of all that crossed the wires, and when. Timers do not enter it, so that an
 * observer with timers of its own leaves it alone.
 */
public final class Digest {
  private static final long ODD_MULTIPLIER = 0x9E3779B97F4A7C15L;

  private long hash;

  Digest() {}

  public void add(long value) {
    // Each step is a bijection, so one differing value always gives a differing digest.
    hash = Long.rotateLeft((hash ^ value) * ODD_MULTIPLIER, 29) + 1;
  }

  @Override
  public String toString() {
    return HexFormat.of().toHexDigits(hash);
  }
}
