package org.sassim.testkit.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What had to be guessed or left out. Equal remarks on several devices make one note. */
final class Notes {
  private static final Pattern DEVICE = Pattern.compile("([a-z]+)(\\d{1,9})");

  private final SetMultimap<String, String> subjects = LinkedHashMultimap.create();

  void add(Object subject, String remark) {
    subjects.put(remark, subject.toString());
  }

  /** A remark on those phys of an expander that meet a condition, if any does. */
  void add(Dump dump, Predicate<PhyEntry> condition, String remark) {
    List<Integer> phys = Ints.asList(dump.identifiers(condition));
    if (!phys.isEmpty()) {
      add(dump.name + (phys.size() == 1 ? " phy " : " phys ") + ranges(phys), remark);
    }
  }

  /** Rising numbers, as in "0-3, 7". */
  static String ranges(List<Integer> numbers) {
    StringJoiner text = new StringJoiner(", ");
    int first = 0;
    for (int last = 0; last < numbers.size(); last++) {
      if (last + 1 == numbers.size() || numbers.get(last + 1) != numbers.get(last) + 1) {
        text.add(numbers.get(first) + (first == last ? "" : "-" + numbers.get(last)));
        first = last + 1;
      }
    }
    return text.toString();
  }

  /** Three or more devices in a row are written as "expander0 to expander5". */
  private static String subjects(List<String> names) {
    StringJoiner text = new StringJoiner("; ");
    int first = 0;
    for (int last = 0; last < names.size(); last++) {
      if (last + 1 == names.size() || !names.get(last + 1).equals(nextAfter(names.get(last)))) {
        text.add(
            last - first < 2
                ? String.join("; ", names.subList(first, last + 1))
                : names.get(first) + " to " + names.get(last));
        first = last + 1;
      }
    }
    return text.toString();
  }

  private static String nextAfter(String name) {
    Matcher device = DEVICE.matcher(name);
    return device.matches()
        ? device.group(1) + (Integer.parseInt(requireNonNull(device.group(2))) + 1)
        : "";
  }

  List<String> list() {
    return subjects.asMap().entrySet().stream()
        .map(note -> subjects(List.copyOf(note.getValue())) + ": " + note.getKey())
        .toList();
  }
}
