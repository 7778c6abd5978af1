package org.sassim.smp;

import java.util.HexFormat;

/** Literal frames for tests. */
public final class Frames {
  private Frames() {}

  public static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
  }

  public static String zeros(int bytes) {
    return "00".repeat(bytes);
  }
}
