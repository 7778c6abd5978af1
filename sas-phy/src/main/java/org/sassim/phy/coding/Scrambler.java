package org.sassim.phy.coding;

/**
 * The scrambler of 7.6. Its output does not depend on the data, so it is a function of how many
 * data dwords have passed since the last SOF or SOAF, and any dword can be scrambled on its own.
 */
public final class Scrambler {
  /** x^16 + x^15 + x^13 + x^4 + 1, without its leading term. */
  private static final int POLYNOMIAL = 0xA011;

  /** The register repeats after this many bits, and so, as it is odd, after as many dwords. */
  private static final int PERIOD = 0xFFFF;

  private static final int[] PATTERN = generate();

  private Scrambler() {}

  /** Scrambles, or descrambles, the data dword with the given index since the last reset. */
  public static int scramble(int dword, long index) {
    return dword ^ PATTERN[(int) (index % PERIOD)];
  }

  /** The same in a SATA frame, whose first byte on the wire is the lowest of its dword (7.7). */
  public static int scrambleSata(int dword, long index) {
    return dword ^ Integer.reverseBytes(scramble(0, index));
  }

  private static int[] generate() {
    int[] pattern = new int[PERIOD];
    int register = 0xFFFF;
    for (int index = 0; index < PERIOD; index++) {
      for (int bit = 0; bit < Integer.SIZE; bit++) {
        int out = register >>> 15;
        pattern[index] |= out << bit;
        register = ((register << 1) & 0xFFFF) ^ (out * POLYNOMIAL);
      }
    }
    return pattern;
  }
}
