package org.sassim.testkit.capture;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Predicate;

/** What had to be guessed or left out. Equal remarks on several devices make one note. */
final class Notes {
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

  List<String> list() {
    return subjects.asMap().entrySet().stream()
        .map(note -> String.join("; ", note.getValue()) + ": " + note.getKey())
        .toList();
  }
}
