package org.sassim.phy.coding;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;

/**
 * The 8b10b code (6.3.3), built from its 5b/6b and 3b/4b halves.
 *
 * <p>A <em>symbol</em> is a byte, plus {@link #CONTROL} for a control byte. A <em>character</em> is
 * ten bits, with the bit that is sent first (a) as the most significant.
 */
public final class Code8b10b {
  /** Added to a byte to make it a control byte. */
  public static final int CONTROL = 0x100;

  /** What {@link #decode} returns for ten bits that are no character at that running disparity. */
  public static final int INVALID = -1;

  /** The sub-blocks abcdei for EDCBA = 0 to 31, at negative running disparity. */
  private static final int[] SIX_BITS = {
    0b100111, 0b011101, 0b101101, 0b110001, 0b110101, 0b101001, 0b011001, 0b111000,
    0b111001, 0b100101, 0b010101, 0b110100, 0b001101, 0b101100, 0b011100, 0b010111,
    0b011011, 0b100011, 0b010011, 0b110010, 0b001011, 0b101010, 0b011010, 0b111010,
    0b110011, 0b100110, 0b010110, 0b110110, 0b001110, 0b101110, 0b011110, 0b101011
  };

  /** The sub-blocks fghj for HGF = 0 to 7, at negative running disparity. */
  private static final int[] FOUR_BITS = {
    0b1011, 0b1001, 0b0101, 0b1100, 0b1101, 0b1010, 0b0110, 0b1110
  };

  private static final int K28_SIX_BITS = 0b001111;
  private static final int ALTERNATE_SEVEN = 0b0111;
  private static final int SYMBOLS = 2 * CONTROL;
  private static final int CHARACTERS = 1 << 10;

  // In each table the entries for positive running disparity follow those for negative.
  private static final int[] ENCODED = new int[2 * SYMBOLS];
  private static final int[] DECODED = new int[2 * CHARACTERS];
  private static final boolean[] POSITIVE_AFTER = new boolean[2 * CHARACTERS];

  static {
    Arrays.fill(ENCODED, INVALID);
    Arrays.fill(DECODED, INVALID);
    tabulate(false);
    tabulate(true);
  }

  private Code8b10b() {}

  /** Whether the code has a character for the symbol: any data byte, or one of 12 control bytes. */
  public static boolean isDefined(int symbol) {
    if (symbol < CONTROL) {
      return symbol >= 0;
    }
    int x = symbol & 0x1F;
    int y = (symbol >> 5) & 7;
    return symbol < SYMBOLS && (x == 28 || (y == 7 && (x == 23 || x == 27 || x == 29 || x == 30)));
  }

  /** The character for a symbol at the given running disparity (6.3.4). */
  public static int encode(int symbol, boolean positive) {
    checkArgument(isDefined(symbol), "8b10b has no character for symbol %s", symbol);
    return ENCODED[(positive ? SYMBOLS : 0) + symbol];
  }

  /** The symbol for ten bits at the given running disparity, or {@link #INVALID} (6.3.5). */
  public static int decode(int character, boolean positive) {
    return DECODED[(positive ? CHARACTERS : 0) + character];
  }

  /** Whether the running disparity is positive after any ten bits, valid or not. */
  public static boolean positiveAfter(int character, boolean positive) {
    return POSITIVE_AFTER[(positive ? CHARACTERS : 0) + character];
  }

  private static void tabulate(boolean positive) {
    int column = positive ? 1 : 0;
    for (int symbol = 0; symbol < SYMBOLS; symbol++) {
      if (isDefined(symbol)) {
        int character = symbol < CONTROL ? data(symbol, positive) : control(symbol, positive);
        ENCODED[column * SYMBOLS + symbol] = character;
        DECODED[column * CHARACTERS + character] = symbol;
      }
    }
    for (int character = 0; character < CHARACTERS; character++) {
      POSITIVE_AFTER[column * CHARACTERS + character] =
          afterSubBlock(character & 0xF, 4, afterSubBlock(character >> 4, 6, positive));
    }
  }

  private static int data(int symbol, boolean positive) {
    int six = subBlock(SIX_BITS[symbol & 0x1F], 6, positive);
    boolean between = afterSubBlock(six, 6, positive);
    int y = symbol >> 5;
    // The usual Dx.7 would make bits e, i, f, g and h all equal, and so risk a false comma.
    boolean alternate = y == 7 && (six & 0b11) == (between ? 0b00 : 0b11);
    return (six << 4) | subBlock(alternate ? ALTERNATE_SEVEN : FOUR_BITS[y], 4, between);
  }

  /** A control character at positive disparity is the complement of that at negative. */
  private static int control(int symbol, boolean positive) {
    int x = symbol & 0x1F;
    int y = (symbol >> 5) & 7;
    int six = x == 28 ? K28_SIX_BITS : SIX_BITS[x];
    int character = (six << 4) | subBlock(y == 7 ? ALTERNATE_SEVEN : FOUR_BITS[y], 4, true);
    return positive ? character ^ (CHARACTERS - 1) : character;
  }

  /** A sub-block that sets the disparity is complemented at positive disparity. */
  private static int subBlock(int atNegative, int width, boolean positive) {
    boolean neutral =
        afterSubBlock(atNegative, width, true) && !afterSubBlock(atNegative, width, false);
    return positive && !neutral ? atNegative ^ ((1 << width) - 1) : atNegative;
  }

  private static boolean afterSubBlock(int bits, int width, boolean positive) {
    int half = width / 2;
    int ones = Integer.bitCount(bits);
    if (ones != half) {
      return ones > half;
    }
    int onesLast = (1 << half) - 1;
    return bits == onesLast || (positive && bits != onesLast << half);
  }
}
