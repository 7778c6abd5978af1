package org.sassim.testkit.support;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.sassim.phy.trace.TraceEvent;

/**
 * A few lines from many events. Events that differ only in their numbers and plurals share one
 * line.
 */
final class Excerpt {
  private static final Pattern NUMBERS = Pattern.compile("\\b[0-9A-F]+h?\\b|\\d+|s\\b");

  /** Which events keep their lines when there is no room for all. */
  enum Keep {
    FIRST,
    LAST
  }

  private record Line(TraceEvent event, long count) {}

  private final Keep keep;
  private final int room;
  private final Map<String, Line> lines = new LinkedHashMap<>();
  private long leftOut;

  Excerpt(Keep keep, int room) {
    this.keep = keep;
    this.room = room;
  }

  void add(TraceEvent event) {
    String likeness = likenessOf(event);
    Line earlier = lines.get(likeness);
    long count = earlier == null ? 1 : earlier.count + 1;
    if (keep == Keep.LAST) {
      lines.remove(likeness);
      lines.put(likeness, new Line(event, count));
      if (lines.size() > room) {
        lines.remove(lines.keySet().iterator().next());
      }
    } else if (earlier != null || lines.size() < room) {
      lines.put(likeness, new Line(earlier == null ? event : earlier.event, count));
    } else {
      leftOut++;
    }
  }

  @Override
  public String toString() {
    String others = keep == Keep.FIRST ? " more" : " before";
    return lines.values().stream()
            .sorted(Comparator.comparing(line -> line.event.time()))
            .map(
                line ->
                    line.event
                        + (line.count == 1
                            ? ""
                            : "  (and " + (line.count - 1) + others + " like it)")
                        + "\n")
            .collect(joining())
        + (leftOut == 0 ? "" : "(" + leftOut + " further events)\n");
  }

  private static String likenessOf(TraceEvent event) {
    boolean ofLink =
        event.kind() == TraceEvent.Kind.LINK_UP || event.kind() == TraceEvent.Kind.LINK_DOWN;
    return event.device()
        + event.kind()
        + (ofLink ? "" : NUMBERS.matcher(event.text()).replaceAll(""));
  }
}
