package org.sassim.phy.coding;

/**
 * Turns dwords into 40 bits each, keeping the transmitter's running disparity (6.3.4). The most
 * significant byte of a dword goes first, and bit 39 of the result is the first on the wire.
 */
public final class Encoder {
  /** The bits of one dword on the wire. */
  public static final int DWORD_BITS = 40;

  private boolean positive;

  /** Whether the running disparity is positive. */
  public boolean isPositive() {
    return positive;
  }

  /** Sets the running disparity for the next dword. */
  public void setPositive(boolean positive) {
    this.positive = positive;
  }

  /** Encodes four data bytes. */
  public long data(int dword) {
    return encode(dword, 0b0000);
  }

  /** Encodes a control byte and three data bytes. */
  public long primitive(int dword) {
    return encode(dword, 0b1000);
  }

  /** Encodes a dword in which bit n of {@code controls} marks byte n as a control byte. */
  public long encode(int dword, int controls) {
    long bits = 0;
    for (int index = 3; index >= 0; index--) {
      int symbol = ((dword >>> (8 * index)) & 0xFF) | ((controls >> index) & 1) * Code8b10b.CONTROL;
      int character = Code8b10b.encode(symbol, positive);
      positive = Code8b10b.positiveAfter(character, positive);
      bits = (bits << 10) | character;
    }
    return bits;
  }
}
