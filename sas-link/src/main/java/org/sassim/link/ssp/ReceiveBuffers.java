package org.sassim.link.ssp;

/**
 * The frame buffers behind an SSP phy's credit (7.16.4). A frame is handed up as it arrives, so its
 * buffer is free again at once, unless the buffers are stalled.
 */
public final class ReceiveBuffers {
  /** Enough for full frames to stream while an RRDY crosses a long cascade and back. */
  static final int COUNT = 4;

  private long stalledUntil;
  private boolean announced;

  /**
   * Frees no buffer before a time.
   *
   * @param announced whether a long stall is announced with CREDIT_BLOCKED
   */
  public void stallUntil(long time, boolean announced) {
    this.stalledUntil = time;
    this.announced = announced;
  }

  long stalledUntil() {
    return stalledUntil;
  }

  boolean isAnnounced() {
    return announced;
  }
}
