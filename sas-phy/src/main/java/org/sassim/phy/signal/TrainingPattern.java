package org.sassim.phy.signal;

import org.sassim.phy.Primitive;
import org.sassim.phy.coding.Scrambler;

/**
 * TRAIN patterns or TRAIN_DONE patterns (table 103).
 *
 * @param patternsBefore how many patterns the scrambler has already run through in this window
 */
public record TrainingPattern(Primitive primitive, long patternsBefore) implements DwordPattern {
  /** The length of one pattern. */
  public static final int DWORDS = 64;

  private static final int PRIMITIVES = 6;

  @Override
  public int dword(long index) {
    if (isControl(index)) {
      return primitive.code();
    }
    long patterns = patternsBefore + index / DWORDS;
    return Scrambler.scramble(0, patterns * (DWORDS - PRIMITIVES) + index % DWORDS - PRIMITIVES);
  }

  @Override
  public boolean isControl(long index) {
    return index % DWORDS < PRIMITIVES;
  }

  @Override
  public String toString() {
    return primitive + " patterns";
  }
}
