package org.sassim.expander.chip;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.sassim.link.SasAddress;

/**
 * The route table of an {@link ExpanderChip} (4.6.7.3). That of a self-configuring expander is
 * expander-based: it holds phys for each address. That of an externally configurable one is
 * phy-based: it holds an address for each phy and index. A route counts only while its phy has the
 * table routing attribute and an expander attached. Only the library implements this interface.
 */
public interface ExpanderRoutes {
  /** Whether the table is phy-based. */
  boolean isExternallyConfigurable();

  /** The phys that have an enabled route for an address, in either kind of table; often none. */
  Set<Integer> physFor(SasAddress address);

  /** The SELF CONFIGURING bit. */
  boolean isSelfConfiguring();

  /**
   * While the bit is set, a request without a route gets OPEN_REJECT (RETRY) from a SAS-2 expander.
   * Whoever clears it also originates Broadcast (Change) (4.7.2).
   */
  void setSelfConfiguring(boolean configuring);

  // An expander-based table

  /** How many addresses it can hold; zero if it is phy-based. */
  int capacity();

  /** The routed addresses, oldest first. */
  List<SasAddress> addresses();

  /** The zone group of a routed address, if its ZONE GROUP VALID bit is set (4.9.3.4). */
  OptionalInt zoneGroup(SasAddress address);

  /** EXPANDER ROUTE TABLE CHANGE COUNT (10.4.3.17). */
  int changeCount();

  /**
   * Routes an address to these phys alone.
   *
   * @param zoneGroup the zone group of the address, if the ZONE GROUP VALID bit is to be set
   * @return false if the address is new and the table is full
   * @throws IllegalStateException if the table is phy-based
   */
  @CanIgnoreReturnValue
  boolean setRoute(SasAddress address, Set<Integer> phys, OptionalInt zoneGroup);

  /** Takes an address out of the table, if it is there. */
  void removeRoute(SasAddress address);

  // A phy-based table

  /** The expander route indexes of each phy; zero if the table is expander-based. */
  int indexes();

  /** The ROUTED SAS ADDRESS of an entry, which a disabled one keeps. */
  SasAddress entryAddress(int phy, int index);

  /** The EXPANDER ROUTE ENTRY DISABLED bit, which is set at first. */
  boolean isEntryDisabled(int phy, int index);

  /** Writes an entry. */
  void setEntry(int phy, int index, SasAddress address, boolean disabled);
}
