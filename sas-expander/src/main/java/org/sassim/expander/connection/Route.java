package org.sassim.expander.connection;

import com.google.common.collect.ImmutableSet;
import org.sassim.phy.Primitive;

/** Where a connection request may go, or why it may go nowhere (4.6.7.2). */
public sealed interface Route {
  /** To any logical phy of these phys that supports the connection rate. */
  record Through(ImmutableSet<Integer> phys) implements Route {}

  /** Back to its source, as this OPEN_REJECT. */
  record Rejected(Primitive openReject) implements Route {}
}
