package org.sassim.testkit.trace;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sassim.link.frame.AddressFrames;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.Primitive;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;

/** Works out from the wire which connection each primitive and frame belongs to. */
final class ConnectionFollower {
  /** The connections at one logical phy. */
  private static final class End {
    @Nullable Connection requestOut;
    @Nullable Connection requestIn;

    /** The last one that was accepted or broken off, until the next request. */
    @Nullable Connection current;
  }

  private final Map<Place, End> ends = new LinkedHashMap<>();

  /** By the transmission of the OPEN address frame. */
  private final Recent<Long, Connection> requests = new Recent<>();

  private int count;

  /** Takes the next event, in the order of beginnings or of ends, and returns its connection. */
  @Nullable Connection follow(TraceEvent event) {
    if (event.kind() == TraceEvent.Kind.LINK_DOWN) {
      for (int logicalLink = 0; logicalLink < 2; logicalLink++) {
        ends.remove(new Place(event.device(), Place.of(event).phy(), logicalLink));
      }
    }
    if (event.dwords() == 0) {
      return Detail.of(event, Detail.ZoneViolation.class)
          .map(violation -> requests.get(violation.transmission()))
          .orElse(null);
    }
    End end = ends.computeIfAbsent(Place.of(event), unknown -> new End());
    boolean transmitted = event.kind() == TraceEvent.Kind.TRANSMITTED;
    Connection requested = requestedBy(event);
    if (requested != null) {
      if (event.frame().isPresent()) {
        end.current = null;
        end.requestOut = transmitted ? requested : end.requestOut;
        end.requestIn = transmitted ? end.requestIn : requested;
      }
      return requested;
    }
    if (end.current != null && event.frame().isPresent()) {
      end.current.carriedFrames = true;
    }
    return event.primitive().isPresent()
        ? followPrimitive(event.primitive().get(), transmitted, end)
        : end.current;
  }

  /** The connection whose OPEN address frame the event is, or is what a fault left of. */
  private @Nullable Connection requestedBy(TraceEvent event) {
    Connection known = requests.get(event.transmission());
    WireFrame frame = event.frame().orElse(null);
    if (known != null
        || frame == null
        || frame.kind() != WireFrame.Kind.OPEN
        || frame.length() < AddressFrames.BYTES) {
      return known;
    }
    Connection connection = new Connection(++count, event, OpenFrame.decode(frame.bytes()));
    if (event.transmission() != 0) {
      requests.put(event.transmission(), connection);
    }
    return connection;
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
}
