package org.sassim.testkit;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.AbstractAssert;
import org.jspecify.annotations.Nullable;
import org.sassim.domain.Trace;
import org.sassim.phy.kernel.Ticks;
import org.sassim.phy.trace.TraceEvent;

/**
 * Assertions on the events of a trace, in the order in which they began.
 *
 * <pre>{@code
 * assertThat(trace)
 *     .hasSequenceWithin(Duration.ofMillis(1), frame("COMMAND"), frame("DATA"), frame("RESPONSE"))
 *     .never(primitive(Primitive.BREAK));
 * }</pre>
 */
public final class TraceAssert extends AbstractAssert<TraceAssert, Trace> {
  private static final int EVENTS_SHOWN = 12;

  private final List<TraceEvent> events;

  TraceAssert(Trace actual) {
    super(actual, TraceAssert.class);
    isNotNull();
    events = actual.events();
  }

  /** These come in this order, with any others between them. */
  public TraceAssert hasSequence(EventPattern first, EventPattern... rest) {
    return hasSequence(Lists.asList(first, rest), null);
  }

  /** These come in this order, and the last begins within this time of the first. */
  public TraceAssert hasSequenceWithin(Duration time, EventPattern first, EventPattern... rest) {
    return hasSequence(Lists.asList(first, rest), requireNonNull(time));
  }

  /** No event matches. This fails if the trace has dropped events, since one of those might. */
  public TraceAssert never(EventPattern pattern) {
    return hasExactly(0, pattern);
  }

  /** So many events match. This fails if the trace has dropped events. */
  public TraceAssert hasExactly(int count, EventPattern pattern) {
    List<TraceEvent> found = events.stream().filter(pattern).toList();
    if (found.size() != count) {
      throw failure(
          "Expected %s of %s, but found %s%s",
          count == 0 ? "none" : count, pattern, found.size(), lines(found));
    }
    if (actual.dropped() > 0) {
      throw failure(
          "Cannot count %s: the trace has dropped %s events. Narrow its filter, or let it keep more.",
          pattern, actual.dropped());
    }
    return this;
  }

  private TraceAssert hasSequence(List<EventPattern> patterns, @Nullable Duration time) {
    List<Integer> longest = longestMatch(patterns, time);
    if (longest.size() == patterns.size()) {
      return this;
    }
    StringBuilder steps = new StringBuilder();
    for (int step = 0; step < patterns.size(); step++) {
      String outcome =
          step < longest.size() ? "found    " : step == longest.size() ? "MISSING  " : "then     ";
      steps.append(String.format("%n  %s%s", outcome, patterns.get(step)));
      if (step < longest.size()) {
        steps.append(lines(List.of(events.get(longest.get(step)))));
      }
    }
    int stop = longest.isEmpty() ? 0 : longest.get(longest.size() - 1) + 1;
    List<TraceEvent> after = events.subList(stop, events.size());
    Optional<TraceEvent> late = after.stream().filter(patterns.get(longest.size())).findFirst();
    throw failure(
        "Expected a sequence%s, but the match stopped at step %s:%s%n%s:%s",
        time == null ? "" : " within " + Ticks.format(Ticks.of(time)),
        longest.size() + 1,
        steps,
        late.isPresent() ? "It came too late" : after.size() + " events came instead",
        lines(late.map(List::of).orElse(after)));
  }

  /** One pass keeps, for each length, the match that began last and so has the most time left. */
  private List<Integer> longestMatch(List<EventPattern> patterns, @Nullable Duration time) {
    List<List<Integer>> matches = new ArrayList<>(List.of(List.of()));
    for (int index = 0; index < events.size() && matches.size() <= patterns.size(); index++) {
      TraceEvent event = events.get(index);
      for (int length = matches.size() - 1; length >= 0; length--) {
        List<Integer> match = matches.get(length);
        boolean inTime =
            time == null
                || length == 0
                || event.time().minus(events.get(match.get(0)).time()).compareTo(time) <= 0;
        boolean isNew = length + 1 == matches.size();
        if (inTime && (isNew || time != null) && patterns.get(length).test(event)) {
          List<Integer> longer = ImmutableList.<Integer>builder().addAll(match).add(index).build();
          if (isNew) {
            matches.add(longer);
          } else {
            matches.set(length + 1, longer);
          }
        }
      }
    }
    return matches.get(matches.size() - 1);
  }

  private static String lines(List<TraceEvent> shown) {
    return shown.stream()
            .limit(EVENTS_SHOWN)
            .map(event -> System.lineSeparator() + "    " + event)
            .collect(joining())
        + (shown.size() > EVENTS_SHOWN ? System.lineSeparator() + "    ..." : "");
  }
}
