package org.sassim.port;

/**
 * How a wide target port finds out how many connections an initiator behind an expander takes
 * (7.12.2.1). A target does not discover, so it asks for one more connection at a time. If that is
 * granted only after one of its others has closed, the pathway was full, and it stays at that
 * number for a while.
 */
final class WidthProbe {
  /** The pause is this many times the wait in vain, so such waits cost little of a phy's time. */
  private static final int PAUSE_PER_WAIT = 32;

  private int openWhenAsked;
  private long askedAt;
  private int width;
  private long pausedUntil;

  /** Whether to ask for a connection beside so many open ones. */
  boolean allowsAnother(int open, long now) {
    return open < width || now >= pausedUntil;
  }

  void asked(int open, long now) {
    openWhenAsked = open;
    askedAt = now;
  }

  /** The count includes the new connection. */
  void granted(int open, long now) {
    if (open <= openWhenAsked && now >= pausedUntil) {
      width = openWhenAsked;
      pausedUntil = now + PAUSE_PER_WAIT * (now - askedAt);
    }
  }
}
