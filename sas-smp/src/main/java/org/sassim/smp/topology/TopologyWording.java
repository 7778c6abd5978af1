package org.sassim.smp.topology;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sassim.link.SasAddress;

/** How names and lists of phys are printed. */
final class TopologyWording {
  private TopologyWording() {}

  /** The device's name, safe to print on one line, or else its address. */
  static String name(SasAddress address, Map<SasAddress, String> names) {
    String name = names.get(address);
    if (name == null) {
      return address.toString();
    }
    return name.codePoints()
        .mapToObj(c -> isControl(c) ? String.format("\\u%04x", c) : Character.toString(c))
        .collect(joining());
  }

  /** Such as "phy 4" or "phys 0-3,8". */
  static String phys(List<Integer> identifiers) {
    return (identifiers.size() == 1 ? "phy " : "phys ") + ranges(identifiers);
  }

  /** Folds each ascending run and keeps the order, so that two lists can be read in step. */
  static String ranges(List<Integer> identifiers) {
    List<String> runs = new ArrayList<>();
    int start = 0;
    for (int end = 0; end < identifiers.size(); end++) {
      int last = identifiers.get(end);
      if (end + 1 == identifiers.size() || identifiers.get(end + 1) != last + 1) {
        runs.add(start == end ? Integer.toString(last) : identifiers.get(start) + "-" + last);
        start = end + 1;
      }
    }
    return String.join(",", runs);
  }

  private static boolean isControl(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.FORMAT
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR;
  }
}
