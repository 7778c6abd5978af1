package org.sassim.phy.signal;

/** Endless dwords, of which any one can be named without passing those before it. Immutable. */
public interface DwordPattern {
  /** No pattern that has control characters at all leaves more dwords between them. */
  int LONGEST_GAP = 256;

  /** The dword as it enters the 8b10b encoder, scrambled if the pattern is. */
  int dword(long index);

  /** Whether the dword's first character is a control character. */
  boolean isControl(long index);

  /** The first dword from an index on that begins with a control character, or -1 if none does. */
  default long nextControl(long from) {
    for (long index = from; index <= from + LONGEST_GAP; index++) {
      if (isControl(index)) {
        return index;
      }
    }
    return -1;
  }
}
