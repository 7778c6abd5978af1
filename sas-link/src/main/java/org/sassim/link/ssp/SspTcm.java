package org.sassim.link.ssp;

import org.sassim.phy.wire.CreditCounter;

/** SSP_TCM: counts the credit for transmitting frames (7.16.8.4). */
final class SspTcm implements CreditCounter {
  private static final int MOST_CREDIT = 255;

  private int credit;
  private boolean blocked;

  void reset() {
    credit = 0;
    blocked = false;
  }

  void rrdyReceived() {
    if (!blocked && credit < MOST_CREDIT) {
      credit++;
    }
  }

  /** With credit in hand, no frame waits for this RRDY, and no second frame can come so soon. */
  @Override
  public boolean countAhead() {
    boolean spare = credit > 0 && credit < MOST_CREDIT && !blocked;
    credit += spare ? 1 : 0;
    return spare;
  }

  @Override
  public void takeBack() {
    credit = Math.max(0, credit - 1); // The connection may have ended since.
  }

  void creditBlockedReceived() {
    blocked = true;
  }

  void creditUsed() {
    credit--;
  }

  boolean isAvailable() {
    return credit > 0;
  }

  boolean isBlocked() {
    return blocked && credit == 0;
  }
}
