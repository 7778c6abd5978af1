package org.sassim.testkit.trace;

import com.google.common.collect.ImmutableList;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.sassim.domain.Trace;
import org.sassim.phy.trace.TraceEvent;

/** A format that writes each event by itself, and so can be streamed. */
interface LineFormat {
  void write(TraceEvent event, Story.Role role, Writer out) throws IOException;

  void write(TraceMark mark, Writer out) throws IOException;

  /** Says that events before the first were dropped. */
  void writeGap(long dropped, Writer out) throws IOException;

  /** Writes a whole trace, with each mark after the events that began by its time. */
  default void write(Trace trace, List<TraceMark> marks, Writer out) throws IOException {
    if (trace.dropped() > 0) {
      writeGap(trace.dropped(), out);
    }
    Deque<TraceMark> waiting =
        new ArrayDeque<>(ImmutableList.sortedCopyOf(Comparator.comparing(TraceMark::time), marks));
    Story story = new Story(Wiring.of(trace));
    for (TraceEvent event : trace.events()) {
      while (!waiting.isEmpty() && waiting.getFirst().time().compareTo(event.time()) < 0) {
        write(waiting.removeFirst(), out);
      }
      write(event, story.follow(event), out);
    }
    for (TraceMark mark : waiting) {
      write(mark, out);
    }
  }
}
