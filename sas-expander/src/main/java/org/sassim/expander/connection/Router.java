package org.sassim.expander.connection;

import org.sassim.link.frame.OpenFrame;

/** The routing half of the ECM: it maps a destination SAS address to phys (4.6.3). */
public interface Router {
  RoutingDecision route(int sourcePhy, OpenFrame open);

  /** Tells watchers why a request that came as this transmission is refused. */
  default void traceDenial(OpenFrame open, long transmission, RoutingDecision.Denial denial) {}

  /** An OPEN as it is to leave the expander, which is with the right SOURCE ZONE GROUP (7.8.3). */
  OpenFrame forwarded(int sourcePhy, int destinationPhy, OpenFrame open);

  /**
   * Whether Backoff Reverse Path may carry an OPEN between these phys, which it does without {@link
   * #route}.
   */
  boolean mayReverse(int sourcePhy, int destinationPhy, OpenFrame open);
}
