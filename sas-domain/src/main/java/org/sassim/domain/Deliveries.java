package org.sassim.domain;

import com.google.common.collect.EvictingQueue;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.sassim.phy.trace.TraceEvent;

/**
 * Which of the transmitted events that a trace holds have not arrived, within its filter or not.
 */
final class Deliveries {
  /** Longer than the longest cable takes. */
  private static final Duration LONGEST_FLIGHT = Duration.ofNanos(1_000);

  private static final int REMAINS_KEPT = 16;

  /** The last sending of each transmission, until it arrives. */
  private final Map<Long, TraceEvent> underWay = new LinkedHashMap<>();

  /** OPENs that had not arrived when their expander forwarded them again, after a backoff. */
  private final Set<TraceEvent> superseded = new LinkedHashSet<>();

  /** What a fault left of a frame may arrive before the frame's sending is over. */
  private final Queue<TraceEvent> remains = EvictingQueue.create(REMAINS_KEPT);

  void recorded(TraceEvent event) {
    if (event.kind() == TraceEvent.Kind.TRANSMITTED && event.transmission() != 0) {
      TraceEvent before = underWay.put(event.transmission(), event);
      if (before != null && before.frame().isPresent() && before.device().equals(event.device())) {
        superseded.add(before);
      }
      remains.stream()
          .filter(
              early ->
                  early.transmission() == event.transmission()
                      && early.time().compareTo(event.time()) >= 0)
          .forEach(this::settle);
    }
  }

  void arrived(TraceEvent received) {
    if (received.isInvalid() || received.frame().filter(frame -> !frame.isWhole()).isPresent()) {
      remains.add(received);
    }
    settle(received);
  }

  private void settle(TraceEvent received) {
    TraceEvent sent = underWay.get(received.transmission());
    // An expander may have passed a frame on before its reception is over.
    if (sent != null && !sent.device().equals(received.device())) {
      underWay.remove(received.transmission());
    }
  }

  void dropped(TraceEvent event) {
    if (!underWay.remove(event.transmission(), event) && !superseded.isEmpty()) {
      superseded.remove(event);
    }
  }

  /** Whether nothing of it had arrived by a time, though it could have. */
  boolean isLost(TraceEvent sent, Duration time) {
    TraceEvent last = underWay.get(sent.transmission());
    return superseded.contains(sent)
        || (last != null
            && last.place().equals(sent.place())
            && last.end().plus(LONGEST_FLIGHT).compareTo(time) < 0);
  }
}
