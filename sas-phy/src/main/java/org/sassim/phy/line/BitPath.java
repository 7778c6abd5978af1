package org.sassim.phy.line;

import org.sassim.phy.Disparity;
import org.sassim.phy.coding.Decoder;
import org.sassim.phy.coding.Encoder;

/** One dword's way through the encoder, over a noisy lane and through the decoder. */
final class BitPath {
  private final Encoder encoder = new Encoder();
  private final Decoder decoder = new Decoder();

  /** Whether the encoder's disparity follows from the dwords before, none having been skipped. */
  private boolean disparityKnown;

  /** Dwords have passed unseen. Both ends are in step, but at which disparity is open. */
  void skipped() {
    disparityKnown = false;
  }

  /** False after an error that changed the disparity, until a later character gives it away. */
  boolean isInStep() {
    return encoder.isPositive() == decoder.isPositive();
  }

  /**
   * Sends a dword.
   *
   * @param errors the bits to flip
   * @return the 40 bits that arrive
   */
  long send(int dword, boolean control, long errors, Noise noise) {
    Disparity given = noise.takeGivenDisparity();
    if (errors != 0 && isInStep()) {
      if (given != null) {
        setDisparity(given == Disparity.POSITIVE);
      } else if (!disparityKnown && !noise.isBitExact()) {
        setDisparity(noise.drawPositiveDisparity());
      }
    }
    return noise.carry(control ? encoder.primitive(dword) : encoder.data(dword), errors);
  }

  Decoder decoder() {
    return decoder;
  }

  private void setDisparity(boolean positive) {
    encoder.setPositive(positive);
    decoder.setPositive(positive);
    disparityKnown = true;
  }
}
