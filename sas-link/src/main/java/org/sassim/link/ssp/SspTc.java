package org.sassim.link.ssp;

import org.sassim.link.dword.DwordTransmitter;
import org.sassim.phy.Primitive;

/** SSP_TC: transmits credit (7.16.8.10). */
final class SspTc {
  private final DwordTransmitter transmitter;

  SspTc(DwordTransmitter transmitter) {
    this.transmitter = transmitter;
  }

  /** Rx Credit Control (Available). Returns the number of Credit Transmitted messages. */
  int transmitCredit(int frames) {
    for (int i = 0; i < frames; i++) {
      transmitter.send(Primitive.RRDY_NORMAL);
    }
    return frames;
  }
}
