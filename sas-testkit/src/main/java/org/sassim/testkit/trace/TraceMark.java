package org.sassim.testkit.trace;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.MapMaker;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.testkit.check.Finding;

/**
 * Something to point out in a trace, such as a checker's finding.
 *
 * @param time when, in simulated time
 * @param device the name of the device
 * @param phy its phy's identifier, unless the mark concerns the whole device
 * @param text what is to be said
 */
public record TraceMark(Duration time, String device, OptionalInt phy, String text) {
  /** A record can have no further component, and several events may share a time and a phy. */
  private static final Map<TraceMark, TraceEvent> EVENTS =
      new MapMaker().weakKeys().weakValues().makeMap();

  /** Refuses null. */
  public TraceMark {
    requireNonNull(time);
    requireNonNull(device);
    requireNonNull(phy);
    requireNonNull(text);
  }

  /** A mark at an event. */
  public static TraceMark at(TraceEvent event, String text) {
    TraceMark mark = new TraceMark(event.time(), event.device(), event.phy(), text);
    EVENTS.put(mark, event);
    return mark;
  }

  /** A mark for what the protocol checker found. */
  public static TraceMark of(Finding finding) {
    return new TraceMark(
        finding.time(),
        finding.device(),
        OptionalInt.of(finding.phy()),
        finding.text() + " (" + finding.rule() + ", " + finding.rule().clause() + ")");
  }

  @Override
  public String toString() {
    return Wording.time(time) + ", " + Place.of(this) + ": " + text;
  }

  /** The event that this very mark was made {@link #at}. */
  Optional<TraceEvent> event() {
    return Optional.ofNullable(EVENTS.get(this));
  }
}
