package org.sassim.link.ssp;

/** SSP_TCM: counts the credit for transmitting frames (7.16.8.4). */
final class SspTcm {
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
