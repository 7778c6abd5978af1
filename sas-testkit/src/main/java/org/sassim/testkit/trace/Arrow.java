package org.sassim.testkit.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.trace.TraceEvent;

/** One transmission from its source to where it ended, as far as a trace shows that. */
final class Arrow {
  /** What became of it. */
  enum Fate {
    /** It reached its last stop, or left the trace's sight for it. */
    DELIVERED,
    DAMAGED,
    /** Nothing of it reached its last stop. */
    LOST
  }

  /** One link of the way. An end is null where no cable leads. */
  private static final class Hop {
    final @Nullable Place from;
    final @Nullable Place to;
    @Nullable TraceEvent sent;
    boolean arrived;

    Hop(@Nullable Place from, @Nullable Place to) {
      this.from = from;
      this.to = to;
    }
  }

  /** The devices on its way. */
  final List<String> stops = new ArrayList<>(3);

  final List<TraceEvent> events = new ArrayList<>(4);
  private final List<Hop> hops = new ArrayList<>(2);
  private @Nullable TraceEvent damage;
  private int damagedBefore;

  /**
   * Adds an event of the same transmission. Returns false if it begins another arrow, as an OPEN
   * does that an expander forwards a second time.
   */
  boolean add(TraceEvent event, Wiring wiring) {
    boolean sent = event.kind() == TraceEvent.Kind.TRANSMITTED;
    // After a slip, dwords arrive on the other logical link.
    Place own = Place.of(event).physical();
    Hop hop = hopAt(own, sent);
    if (hop == null) {
      String peer = wiring.peerName(event);
      String from = sent ? event.device() : peer;
      if (stops.isEmpty() || !stops.contains(from)) {
        stops.add(from); // Or the trace does not show the links in between.
      } else if (!stops.get(stops.size() - 1).equals(from)) {
        return false;
      }
      stops.add(sent ? peer : event.device());
      Place far = wiring.peerOf(own, event.time()).orElse(null);
      hop = sent ? new Hop(own, far) : new Hop(far, own);
      hops.add(hop);
    } else if (sent && isFrame(event) && isFrame(hop.sent)) {
      return false;
    }
    hop.arrived |= !sent;
    hop.sent = sent && hop.sent == null ? event : hop.sent;
    events.add(event);
    if (isDamaged(event) && (damage == null || (isFrame(event) && !isFrame(damage)))) {
      damagedBefore =
          damage == null
              ? stops.lastIndexOf(sent ? wiring.peerName(event) : event.device())
              : damagedBefore;
      damage = event;
    }
    return true;
  }

  /** The predicate tells whether nothing of a transmitted event arrived. */
  Fate fate(Predicate<TraceEvent> isLost) {
    Hop last = hops.get(hops.size() - 1);
    if (!last.arrived && last.to != null && last.sent != null && isLost.test(last.sent)) {
      return Fate.LOST;
    }
    return damage == null ? Fate.DELIVERED : Fate.DAMAGED;
  }

  /** The index of the first stop that got it damaged, or zero. */
  int damagedBefore() {
    return damagedBefore;
  }

  /** The event that stands for it: the first damaged copy, if there is one. */
  TraceEvent shown() {
    return damage == null ? events.get(0) : damage;
  }

  static boolean isDamaged(TraceEvent event) {
    return event.isInvalid() || event.frame().filter(frame -> !frame.isIntact()).isPresent();
  }

  private @Nullable Hop hopAt(Place own, boolean sent) {
    for (Hop hop : hops) {
      if (own.equals(sent ? hop.from : hop.to)) {
        return hop;
      }
    }
    return null;
  }

  private static boolean isFrame(@Nullable TraceEvent event) {
    return event != null && event.frame().isPresent();
  }
}
