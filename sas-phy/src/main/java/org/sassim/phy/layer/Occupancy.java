package org.sassim.phy.layer;

/**
 * How long a phy has been in use, summed over its logical links. It is for observers: no device
 * reads it, and no loss of power clears it.
 */
public final class Occupancy {
  /** What a logical link is doing. */
  public enum Use {
    /** Free for any request. */
    IDLE,
    /** Taken, but unable to carry frames: it asks for a connection, answers or breaks one. */
    HELD,
    /** In a connection; or on a SATA link, passing a FIS. */
    CONNECTED
  }

  // The sum of the times at which uses ended, less those at which they began.
  private long held;
  private long connected;
  private int nowHeld;
  private int nowConnected;

  /** A logical link goes from one use to another, or to the same. */
  public void change(Use from, Use to, long now) {
    if (from != to) {
      add(from, -1, now);
      add(to, 1, now);
    }
  }

  /** The ticks in a connection up to now. */
  public long connectedTicks(long now) {
    return connected + nowConnected * now;
  }

  /** The ticks of any use but {@link Use#IDLE} up to now. */
  public long takenTicks(long now) {
    return held + nowHeld * now + connectedTicks(now);
  }

  private void add(Use use, int links, long now) {
    if (use == Use.HELD) {
      nowHeld += links;
      held -= links * now;
    } else if (use == Use.CONNECTED) {
      nowConnected += links;
      connected -= links * now;
    }
  }
}
