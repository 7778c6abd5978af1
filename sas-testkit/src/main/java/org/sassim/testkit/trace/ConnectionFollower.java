package org.sassim.testkit.trace;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** Works out from the wire which connection each primitive and frame belongs to. */
final class ConnectionFollower {
  /** The connections at one logical phy. */
  private static final class End {
    @Nullable Connection requestOut;
    @Nullable Connection requestIn;
    boolean forwarded;

    /** The last one that was accepted or broken off, until the next request. */
    @Nullable Connection current;
  }

  private final Wiring wiring;
  private final Map<String, Map<Place, End>> endsByDevice = new LinkedHashMap<>();
  private int count;

  ConnectionFollower(Wiring wiring) {
    this.wiring = wiring;
  }

  /** Takes the next event, in the order of beginnings or of ends, and returns its connection. */
  @Nullable Connection follow(TraceEvent event) {
    if (event.kind() == TraceEvent.Kind.LINK_DOWN) {
      endsOf(event.device()).keySet().removeIf(place -> place.phy() == Place.of(event).phy());
    }
    if (event.dwords() == 0) {
      return null;
    }
    End end = endAt(Place.of(event));
    boolean transmitted = event.kind() == TraceEvent.Kind.TRANSMITTED;
    WireFrame frame = event.frame().orElse(null);
    if (frame != null
        && frame.kind() == WireFrame.Kind.OPEN
        && frame.length() >= AddressFrames.BYTES) {
      OpenFrame open = OpenFrame.decode(frame.bytes());
      end.current = null;
      return transmitted ? requestTransmitted(event, open, end) : requestReceived(event, open, end);
    }
    return event.primitive().isPresent()
        ? followPrimitive(event.primitive().get(), transmitted, end)
        : end.current;
  }

  private static @Nullable Connection followPrimitive(
      Primitive primitive, boolean transmitted, End end) {
    Connection answered = transmitted ? end.requestIn : end.requestOut;
    switch (primitive.family()) {
      case BROADCAST, NOTIFY, HARD_RESET -> {
        return null;
      }
      case AIP -> {
        return answered;
      }
      case OPEN_REJECT -> {
        end.requestIn = transmitted ? null : end.requestIn;
        end.requestOut = transmitted ? end.requestOut : null;
        return answered;
      }
      case OPEN_ACCEPT -> settle(end, answered);
      case BREAK -> {
        if (end.current == null) {
          Connection own = transmitted ? end.requestOut : end.requestIn;
          settle(end, own != null ? own : answered);
        }
      }
      default -> {}
    }
    return end.current;
  }

  private static void settle(End end, @Nullable Connection connection) {
    end.current = connection;
    end.requestIn = null;
    end.requestOut = null;
  }

  private Connection requestTransmitted(TraceEvent event, OpenFrame open, End end) {
    Connection arrived =
        wiring.isExpander(event.device()) ? takeArrived(event.device(), open, end) : null;
    end.requestOut = arrived != null ? arrived : new Connection(count++, event, open);
    return end.requestOut;
  }

  /** The request that an expander forwards. After a backoff it forwards one a second time. */
  private @Nullable Connection takeArrived(String expander, OpenFrame open, End outgoing) {
    Optional<End> source =
        endsOf(expander).values().stream()
            .filter(
                end ->
                    end != outgoing && end.requestIn != null && end.requestIn.isRequestedBy(open))
            .min(
                Comparator.comparing((End end) -> end.forwarded)
                    .thenComparing(end -> requireNonNull(end.requestIn).number()));
    source.ifPresent(end -> end.forwarded = true);
    return source.map(end -> end.requestIn).orElse(null);
  }

  private Connection requestReceived(TraceEvent event, OpenFrame open, End end) {
    Connection sent =
        wiring.peerOf(Place.of(event)).map(peer -> endAt(peer).requestOut).orElse(null);
    boolean damaged = !event.frame().orElseThrow().isIntact();
    end.forwarded = false;
    end.requestIn =
        sent != null && (damaged || sent.isRequestedBy(open))
            ? sent
            : new Connection(count++, event, open);
    return end.requestIn;
  }

  private End endAt(Place place) {
    return endsOf(place.device()).computeIfAbsent(place, unknown -> new End());
  }

  private Map<Place, End> endsOf(String device) {
    return endsByDevice.computeIfAbsent(device, unknown -> new LinkedHashMap<>());
  }
}
