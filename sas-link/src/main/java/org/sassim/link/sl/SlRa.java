package org.sassim.link.sl;

import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.OpenFrame;

/**
 * SL_RA: picks the OPEN address frames from those received (7.14.3). The receiver has already
 * checked length and CRC, which SL_IR and XL need checked too.
 */
final class SlRa {
  private final SlCc connectionControl;

  SlRa(SlCc connectionControl) {
    this.connectionControl = connectionControl;
  }

  void addressFrameReceived(byte[] frame) {
    if (AddressFrames.isOpen(frame)) {
      connectionControl.openReceived(OpenFrame.decode(frame));
    }
  }
}
