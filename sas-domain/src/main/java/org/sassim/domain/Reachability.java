package org.sassim.domain;

import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.sassim.expander.connection.RoutingDecision;
import org.sassim.expander.path.PathWalk;

/**
 * Whether a connection request would get from one device to another at the time of asking, and if
 * not, what stops it. Its text says so in a sentence. Immutable.
 */
public final class Reachability {
  private final String text;
  private final boolean reachable;
  private final @Nullable Expander expander;
  private final RoutingDecision.@Nullable Denial denial;

  Reachability(PathWalk.Outcome outcome) {
    text = outcome.text();
    reachable = outcome.isReachable();
    expander = outcome.expander() instanceof Plugs.OfExpander hub ? hub.expander() : null;
    denial = outcome.denial();
  }

  /**
   * Whether the request would arrive, and an end device could open a connection back, whichever
   * lanes of the wide ports on the way they took.
   */
  public boolean isReachable() {
    return reachable;
  }

  /**
   * The expander that would reject the request, for zoning, by a rule of its firmware, or for want
   * of a route.
   */
  public Optional<Expander> expander() {
    return Optional.ofNullable(expander);
  }

  /** The phy that zoning keeps the request from. */
  public Optional<Phy> phy() {
    return denial == null || expander == null
        ? Optional.empty()
        : Optional.of(expander.phy(denial.phy()));
  }

  /** The zone group that lacks access, if zoning is the cause. */
  public OptionalInt sourceZoneGroup() {
    return denial == null ? OptionalInt.empty() : OptionalInt.of(denial.sourceGroup());
  }

  /** The zone group that it lacks access to, if zoning is the cause. */
  public OptionalInt destinationZoneGroup() {
    return denial == null ? OptionalInt.empty() : OptionalInt.of(denial.destinationGroup());
  }

  @Override
  public String toString() {
    return text;
  }
}
