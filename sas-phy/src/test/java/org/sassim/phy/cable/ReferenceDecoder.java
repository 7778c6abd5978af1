package org.sassim.phy.cable;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A receiver made from the standard alone: tables 83 and 84, the disparity rules of 6.3.3, and the
 * polynomial of 7.6. It uses none of the library's code.
 */
final class ReferenceDecoder {
  static final String IDLE = "idle";
  static final String INVALID = "invalid";

  private static final Map<String, String> PRIMITIVES =
      Map.ofEntries(
          Map.entry("K28.5 D10.2 D10.2 D27.3", "ALIGN"),
          Map.entry("K28.5 D07.0 D07.0 D07.0", "ALIGN"),
          Map.entry("K28.5 D01.3 D01.3 D01.3", "ALIGN"),
          Map.entry("K28.5 D27.3 D27.3 D27.3", "ALIGN"),
          Map.entry("K28.5 D24.0 D30.0 D01.4", "SOAF"),
          Map.entry("K28.5 D24.0 D07.3 D31.4", "EOAF"),
          Map.entry("K28.5 D24.0 D04.7 D07.3", "SOF"),
          Map.entry("K28.5 D24.0 D16.7 D27.4", "EOF"),
          Map.entry("K28.5 D01.4 D01.4 D01.4", "ACK"),
          Map.entry("K28.5 D02.0 D30.0 D27.4", "CLOSE (NORMAL)"),
          Map.entry("K28.3 D21.5 D23.1 D23.1", "SATA_SOF"),
          Map.entry("K28.3 D21.5 D21.6 D21.6", "SATA_EOF"));

  /** The names of the characters by their bits, after the running disparity as "-" or "+". */
  private static final Map<String, String> CHARACTERS = readCharacters();

  /** Each dword: a primitive's name, {@link #IDLE}, {@link #INVALID}, or descrambled data. */
  final List<String> dwords = new ArrayList<>();

  /** The data dwords of frames, still scrambled. */
  final List<Integer> scrambled = new ArrayList<>();

  /** Unknown until the first K28.5. */
  private String disparity = "";

  private String opening = "";
  private int nextSixteenBits;

  void receive(long bits) {
    String stream = Long.toBinaryString(1L << 40 | bits).substring(1);
    if (disparity.isEmpty()) {
      disparity = stream.startsWith("0011111") ? "-" : stream.startsWith("1100000") ? "+" : "";
    }
    if (!disparity.isEmpty()) {
      dwords.add(interpret(decode(stream)));
    }
  }

  private List<String> decode(String stream) {
    List<String> characters = new ArrayList<>();
    for (int at = 0; at < 40; at += 10) {
      characters.add(CHARACTERS.getOrDefault(disparity + stream.substring(at, at + 10), INVALID));
      followDisparity(stream.substring(at, at + 6));
      followDisparity(stream.substring(at + 6, at + 10));
    }
    return characters;
  }

  private void followDisparity(String subBlock) {
    int surplusOfOnes = 2 * subBlock.replace("0", "").length() - subBlock.length();
    if (surplusOfOnes > 0 || subBlock.equals("000111") || subBlock.equals("0011")) {
      disparity = "+";
    } else if (surplusOfOnes < 0 || subBlock.equals("111000") || subBlock.equals("1100")) {
      disparity = "-";
    }
  }

  private String interpret(List<String> characters) {
    if (characters.stream().allMatch(name -> name.startsWith("D"))) {
      return opening.isEmpty() ? IDLE : descramble(characters);
    }
    String primitive = PRIMITIVES.getOrDefault(String.join(" ", characters), INVALID);
    if (primitive.matches(".*SOA?F")) {
      opening = primitive;
      nextSixteenBits = 0x768D; // The pattern begins with C2D2768Dh, from its lowest bit (F.1).
    } else if (primitive.matches(".*EOA?F")) {
      opening = "";
    }
    return primitive;
  }

  private String descramble(List<String> characters) {
    int dword = 0;
    for (String name : characters) {
      int value = Integer.parseInt(name.substring(1, 3)) + 32 * Integer.parseInt(name.substring(4));
      dword = dword << 8 | value;
    }
    scrambled.add(dword);
    int pattern = nextPattern();
    // SATA sends the lowest byte of a dword first, and SAS the highest.
    return "%08X"
        .formatted(dword ^ (opening.equals("SATA_SOF") ? Integer.reverseBytes(pattern) : pattern));
  }

  /** By x^16 + x^15 + x^13 + x^4 + 1, each bit is the sum of those 1, 3, 12 and 16 before it. */
  private int nextPattern() {
    int pattern = 0;
    for (int bit = 0; bit < 32; bit++) {
      pattern |= (nextSixteenBits & 1) << bit;
      int sum = Integer.bitCount(nextSixteenBits & (1 << 15 | 1 << 13 | 1 << 4 | 1)) & 1;
      nextSixteenBits = nextSixteenBits >>> 1 | sum << 15;
    }
    return pattern;
  }

  private static Map<String, String> readCharacters() {
    Map<String, String> names = new HashMap<>();
    try {
      for (String row :
          Resources.readLines(
              Resources.getResource("org/sassim/phy/coding/characters.csv"), UTF_8)) {
        if (!row.startsWith("#")) {
          String[] fields = row.split(",", -1);
          names.put("-" + fields[1], fields[0]);
          names.put("+" + fields[2], fields[0]);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return names;
  }
}
