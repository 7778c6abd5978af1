package org.sassim.link.ssp;

/**
 * SSP_RCM: grants credit for the receive buffers (7.16.8.8). A frame is handed up as it arrives, so
 * its buffer is free again at once.
 */
final class SspRcm {
  /** Enough for full frames to stream while an RRDY crosses a long cascade and back. */
  private static final int BUFFERS = 4;

  private final SspTc creditControl;
  private final SspD doneControl;
  private int extended;

  SspRcm(SspTc creditControl, SspD doneControl) {
    this.creditControl = creditControl;
    this.doneControl = doneControl;
  }

  void enable() {
    extended = 0;
    grantFreeBuffers();
  }

  boolean isExtended() {
    return extended > 0;
  }

  void frameReceived() {
    extended--;
    grantFreeBuffers();
  }

  private void grantFreeBuffers() {
    extended += creditControl.transmitCredit(BUFFERS - extended);
    doneControl.creditStatus(isExtended());
  }
}
