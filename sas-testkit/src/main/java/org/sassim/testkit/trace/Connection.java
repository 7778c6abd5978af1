package org.sassim.testkit.trace;

import org.jspecify.annotations.Nullable;
import org.sassim.link.Protocol;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.trace.TraceEvent;

/** A connection request on its whole way through the domain, and what came of it. */
final class Connection {
  final int number;

  /** The first sight of its OPEN address frame. */
  final TraceEvent request;

  final PortPair nexus;

  /** Whether any SSP or SMP frame or FIS went into it. */
  boolean carriedFrames;

  /** The one function that an SMP connection carries. */
  @Nullable Command smpFunction;

  Connection(int number, TraceEvent request, OpenFrame open) {
    this.number = number;
    this.request = request;
    long source = open.source().toLong();
    long destination = open.destination().toLong();
    nexus =
        new PortPair(
            open.protocol().map(Protocol::name).orElse("reserved"),
            open.initiatorPort() ? source : destination,
            open.initiatorPort() ? destination : source);
  }

  /** Whether the event is at the phy that transmitted the request. */
  boolean beganAt(TraceEvent event) {
    return request.kind() == TraceEvent.Kind.TRANSMITTED
        && Place.of(request).equals(Place.of(event));
  }
}
