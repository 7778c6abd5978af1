package org.sassim.expander.zoning;

import com.google.common.collect.ImmutableSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;
import org.sassim.smp.BroadcastType;

/** What zoning needs of its expander. */
public interface ZonedExpander {
  /** The phys that are attached to one address. A port that has ended has none. */
  interface Port {
    SasAddress attachedAddress();

    /** Lowest first. */
    ImmutableSet<Integer> phyIdentifiers();
  }

  Site site();

  int phys();

  boolean isVacant(int phy);

  boolean isAttachedTo(SasAddress address);

  /** The first phy of the port that is attached to an address. */
  Optional<Integer> phyAttachedTo(SasAddress address);

  /** The first phy by which table or subtractive routing leads to an address. */
  Optional<Integer> phyRoutedTo(SasAddress address);

  /** The zone group that the route table has for an address. */
  OptionalInt routedZoneGroup(SasAddress address);

  /** Has the waiting connection requests decided anew. */
  void routesChanged();

  /** Moves a PHY CHANGE COUNT. */
  void countChange(int phy);

  /** Originates Broadcast (Change) from zone group 1. */
  void originateChange();

  /** Hands the BPP a Broadcast that a ZONED BROADCAST request brought by a phy. */
  void zonedBroadcastReceived(BroadcastType type, Set<Integer> sourceGroups, int phy);
}
