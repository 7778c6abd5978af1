package org.sassim.phy.kernel;

import java.util.HexFormat;

/**
 * A hash of what crossed the wires, and where and when. Timers do not enter it, so an observer with
 * timers of its own leaves it alone. It is a sum, so its parts may be added late.
 */
public final class Digest {
  private static final long ODD_MULTIPLIER = 0x9E3779B97F4A7C15L;

  private final WorkAhead workAhead;
  private long hash;

  Digest(WorkAhead workAhead) {
    this.workAhead = workAhead;
  }

  /** Adds what happened at a place and a time. */
  public void add(long place, long time, long what) {
    // Each step is a bijection, so one differing value always gives a differing digest.
    hash += mix(mix(place + time) ^ what);
  }

  /** The hash so far, in hex. */
  public String read() {
    workAhead.takeBack();
    return HexFormat.of().toHexDigits(hash);
  }

  private static long mix(long value) {
    long product = (value ^ (value >>> Integer.SIZE)) * ODD_MULTIPLIER;
    return product ^ (product >>> 29);
  }
}
