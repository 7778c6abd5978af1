package org.sassim.testkit.trace;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.trace.TraceEvent;

/** A connection request on its whole way through the domain, and what came of it. */
final class Connection {
  private final int number;
  private final TraceEvent request;
  private final OpenFrame open;
  private @Nullable Command smpFunction;

  /** The request is the first sight of an OPEN address frame. */
  Connection(int number, TraceEvent request, OpenFrame open) {
    this.number = number;
    this.request = request;
    this.open = open;
  }

  int number() {
    return number;
  }

  TraceEvent request() {
    return request;
  }

  /** Whether this OPEN is the request on another of its links. */
  boolean isRequestedBy(OpenFrame other) {
    return open.source().equals(other.source())
        && open.destination().equals(other.destination())
        && open.protocolCode() == other.protocolCode();
  }

  /** Whether the event is at the phy that transmitted the request. */
  boolean beganAt(TraceEvent event) {
    return request.kind() == TraceEvent.Kind.TRANSMITTED
        && Place.of(request).equals(Place.of(event));
  }

  String protocol() {
    return open.protocol().map(Protocol::name).orElse("reserved");
  }

  SasAddress initiator() {
    return open.initiatorPort() ? open.source() : open.destination();
  }

  SasAddress target() {
    return open.initiatorPort() ? open.destination() : open.source();
  }

  /** The one function that an SMP connection carries. */
  Command smpFunction(Supplier<Command> first) {
    if (smpFunction == null) {
      smpFunction = first.get();
    }
    return smpFunction;
  }
}
