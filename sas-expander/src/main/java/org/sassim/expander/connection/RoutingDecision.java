package org.sassim.expander.connection;

import com.google.common.collect.ImmutableSet;
import java.util.Optional;
import org.sassim.phy.Primitive;

/** Where a connection request may go, or why it may go nowhere (4.6.7.2). */
public sealed interface RoutingDecision {
  /** To any logical phy of these phys that supports the connection rate. */
  record Through(ImmutableSet<Integer> phys) implements RoutingDecision {}

  /**
   * Back to its source, as this OPEN_REJECT.
   *
   * @param rule the reason that firmware gave, if one of its rules is the cause
   */
  record Rejected(Primitive openReject, Optional<Denial> denial, Optional<String> rule)
      implements RoutingDecision {
    /** For want of a route. */
    public Rejected(Primitive openReject) {
      this(openReject, Optional.empty(), Optional.empty());
    }
  }

  /** The phy that a request was for, and the two zone groups that have no access. */
  record Denial(int phy, int sourceGroup, int destinationGroup) {}
}
