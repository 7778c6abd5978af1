package org.sassim.testkit.conformance;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Data for cases to write, and the judge of what comes back. */
final class Blocks {
  private Blocks() {}

  /** Bytes that differ from place to place, and from those of another seed. */
  static byte[] pattern(long seed, int length) {
    byte[] data = new byte[length];
    new SplittableRandom(seed).nextBytes(data);
    return data;
  }

  static void expect(byte[] expected, String name, byte[] actual) {
    int first = Arrays.mismatch(expected, actual);
    if (first >= 0) {
      throw new AssertionError(
          "expected the %s bytes of %s, but got %s bytes that differ from byte %s on"
              .formatted(expected.length, name, actual.length, first));
    }
  }
}
