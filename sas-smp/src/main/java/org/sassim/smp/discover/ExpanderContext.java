package org.sassim.smp.discover;

import java.util.OptionalInt;
import java.util.Set;
import org.sassim.link.SasAddress;
import org.sassim.smp.SelfConfigurationStatus;

/** What a discover process has in a self-configuring expander (4.7.2). */
public interface ExpanderContext extends DiscoveryContext {
  /** The CONFIGURES OTHERS bit that the expander reports. */
  boolean configuresOthers();

  /** The TABLE TO TABLE SUPPORTED bit that the expander reports. */
  boolean tableToTableSupported();

  /**
   * Routes an address to these phys alone.
   *
   * @param zoneGroup the zone group of the address, if the ZONE GROUP VALID bit is to be set
   * @return false if the address is new and the route table is full
   */
  boolean setRoute(SasAddress destination, Set<Integer> phys, OptionalInt zoneGroup);

  /** Takes an address out of the route table, if it is there. */
  void removeRoute(SasAddress destination);

  /** Sets SELF CONFIGURING, so that a request without a route gets OPEN_REJECT (RETRY). */
  void beginConfiguring();

  /**
   * Clears SELF CONFIGURING, and originates Broadcast (Change) on every port without these phys.
   */
  void endConfiguring(Set<Integer> sparedPhys);

  /** Adds a descriptor to what REPORT SELF-CONFIGURATION STATUS returns. */
  void log(SelfConfigurationStatus status);

  /** Sets the SELF-CONFIGURATION LEVELS COMPLETED field of a phy. */
  void setLevelsCompleted(int phy, int levels);
}
