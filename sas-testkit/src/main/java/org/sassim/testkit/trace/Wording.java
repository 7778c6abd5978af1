package org.sassim.testkit.trace;

import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.time.Duration;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** Times, names and lists as trace files print them. */
final class Wording {
  private Wording() {}

  /** Such as {@code 1827.693 us}, as in an event's line. */
  static String time(Duration time) {
    long nanos = time.toNanos();
    return String.format(Locale.ROOT, "%d.%03d us", nanos / 1_000, nanos % 1_000);
  }

  /** The text with nothing that would end a line or steer a terminal. */
  static String oneLine(Object text) {
    return CharMatcher.javaIsoControl().replaceFrom(text.toString(), ' ');
  }

  /** Such as {@code 0-3, 8}. */
  static String ranges(Collection<Integer> numbers) {
    RangeSet<Integer> ranges = TreeRangeSet.create();
    numbers.forEach(number -> ranges.add(Range.closedOpen(number, number + 1)));
    return ranges.asRanges().stream()
        .map(
            range -> {
              int last = range.upperEndpoint() - 1;
              return range.lowerEndpoint() == last
                  ? Integer.toString(last)
                  : range.lowerEndpoint() + "-" + last;
            })
        .collect(joining(", "));
  }

  /** The name of a frame or a primitive, or else the event's text. */
  static String label(TraceEvent event) {
    return event
        .frame()
        .map(WireFrame::name)
        .or(() -> event.primitive().map(Primitive::toString))
        .orElseGet(event::text);
  }

  /** The text of a frame's field. */
  static String field(WireFrame frame, String name) {
    return frame.field(name).map(WireFrame.Field::text).orElse("unknown");
  }

  /** For what was done to the domain from outside: whether it is a fault, or the end of one. */
  static Optional<Boolean> harm(TraceEvent event) {
    return Detail.of(event, Detail.Fault.class)
        .map(Detail.Fault::harms)
        .or(() -> Detail.of(event, Detail.Cabling.class).map(Detail.Cabling::harms));
  }
}
