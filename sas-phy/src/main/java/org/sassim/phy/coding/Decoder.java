package org.sassim.phy.coding;

/**
 * Turns 40 bits into a dword, keeping the receiver's running disparity (6.3.5). The result of the
 * last call stays readable, so that decoding allocates nothing.
 */
public final class Decoder {
  private static final int K28_3 = Code8b10b.CONTROL | 0x7C;
  private static final int K28_5 = Code8b10b.CONTROL | 0xBC;

  private boolean positive;
  private int dword;
  private boolean disparityError;

  /** Whether the running disparity is positive. */
  public boolean isPositive() {
    return positive;
  }

  /** Sets the running disparity for the next dword. */
  public void setPositive(boolean positive) {
    this.positive = positive;
  }

  /** Whether the bits begin with K28.5 of either disparity, which is then adopted (6.9.1). */
  public boolean findComma(long bits) {
    int first = (int) (bits >>> 30);
    if (Code8b10b.decode(first, !positive) == K28_5) {
      positive = !positive;
    }
    return Code8b10b.decode(first, positive) == K28_5;
  }

  /** Decodes the bits of one dword, of which bit 39 arrived first. */
  public DwordKind decode(long bits) {
    DwordKind kind = DwordKind.DATA;
    dword = 0;
    disparityError = false;
    for (int index = 3; index >= 0; index--) {
      int character = (int) (bits >>> (10 * index)) & 0x3FF;
      int symbol = Code8b10b.decode(character, positive);
      if (symbol == Code8b10b.INVALID) {
        kind = DwordKind.INVALID;
        disparityError |= breaksDisparity(character);
      } else if (symbol >= Code8b10b.CONTROL) {
        boolean leads = index == 3 && (symbol == K28_3 || symbol == K28_5);
        kind = leads ? DwordKind.PRIMITIVE : DwordKind.INVALID;
      }
      dword = (dword << 8) | (symbol & 0xFF);
      positive = Code8b10b.positiveAfter(character, positive);
    }
    return kind;
  }

  /** The last dword decoded, which means nothing if it was invalid. */
  public int dword() {
    return dword;
  }

  /** Whether the last dword held a character that only the other running disparity allows. */
  public boolean hadDisparityError() {
    return disparityError;
  }

  private boolean breaksDisparity(int character) {
    return Code8b10b.decode(character, !positive) != Code8b10b.INVALID;
  }
}
