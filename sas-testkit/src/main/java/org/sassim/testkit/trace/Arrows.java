package org.sassim.testkit.trace;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;

/** Joins the events of a trace to arrows, by their transmissions. */
final class Arrows {
  /** An OOB signal has no number. It is the last that its phy sent under that name. */
  private record Signal(Place from, String name) {}

  final List<Arrow> all = new ArrayList<>();
  private final Wiring wiring;
  private final Map<Long, Arrow> byTransmission = new LinkedHashMap<>();
  private final Map<Signal, Arrow> signals = new LinkedHashMap<>();

  Arrows(Wiring wiring) {
    this.wiring = wiring;
  }

  /**
   * Takes the next event, in the order of beginnings, and returns its arrow. Dwords that nobody
   * sent have none.
   */
  @Nullable Arrow follow(TraceEvent event) {
    boolean sent = event.kind() == TraceEvent.Kind.TRANSMITTED;
    if (event.transmission() != 0) {
      Arrow arrow = continued(byTransmission.get(event.transmission()), event);
      byTransmission.put(event.transmission(), arrow);
      return arrow;
    } else if (event.layer() != Layer.PHY || !(sent || event.kind() == TraceEvent.Kind.RECEIVED)) {
      return null;
    } else if (sent) {
      Arrow arrow = continued(null, event);
      signals.put(new Signal(Place.of(event), event.text()), arrow);
      return arrow;
    }
    return continued(
        wiring
            .peerOf(Place.of(event), event.time())
            .map(peer -> signals.remove(new Signal(peer, event.text())))
            .orElse(null),
        event);
  }

  private Arrow continued(@Nullable Arrow before, TraceEvent event) {
    if (before != null && before.add(event, wiring)) {
      return before;
    }
    Arrow arrow = new Arrow();
    arrow.add(event, wiring);
    all.add(arrow);
    return arrow;
  }
}
