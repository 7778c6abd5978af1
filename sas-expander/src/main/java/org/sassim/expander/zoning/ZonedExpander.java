package org.sassim.expander.zoning;

import java.util.Optional;
import java.util.OptionalInt;
import org.sassim.link.SasAddress;
import org.sassim.phy.kernel.Site;

/** What zoning needs of its expander. */
public interface ZonedExpander {
  Site site();

  int phys();

  /** The first phy of the port that is attached to an address. */
  Optional<Integer> phyAttachedTo(SasAddress address);

  /** The first phy by which table or subtractive routing leads to an address. */
  Optional<Integer> phyRoutedTo(SasAddress address);

  /** The zone group that the route table has for an address. */
  OptionalInt routedZoneGroup(SasAddress address);

  /** Has the waiting connection requests decided anew. */
  void routesChanged();
}
