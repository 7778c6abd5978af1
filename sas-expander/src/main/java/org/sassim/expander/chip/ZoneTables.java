package org.sassim.expander.chip;

import org.sassim.link.SasAddress;
import org.sassim.smp.ZoneValues;

/**
 * The zoning values of an {@link ExpanderChip}, and what follows from them (4.9). The chip enforces
 * the current values, and changes them at a link reset as tables 35 and 36 say. At power on the
 * current and shadow values are the saved ones. Only the library implements this interface.
 */
public interface ZoneTables {
  /** 128 or 256, or zero if the expander does not support zoning. */
  int zoneGroups();

  /** One copy of the values. */
  ZoneConfiguration values(ZoneValues copy);

  /**
   * Writes the current, shadow or saved values. Current ones hold at once, but no host hears of
   * them before {@link ChipPhy#countChange} and a Broadcast (Change). Saved ones outlast the power.
   *
   * @throws IllegalStateException if the expander does not support zoning
   */
  void set(ZoneValues copy, ZoneConfiguration values);

  /** The current zone group of a phy. One that is inside the ZPSDS is in group 1. */
  int zoneGroupOf(int phy);

  /**
   * The zone group of a port anywhere in the domain, by the routes; group 0 if they do not tell.
   */
  int zoneGroupOf(SasAddress port);

  /** Whether one zone group has access to another now. All have while zoning is disabled. */
  boolean permits(int source, int destination);

  /**
   * The ZONE LOCKED bit. While it is set, a request without access gets OPEN_REJECT (RETRY) in
   * place of (ZONE VIOLATION), and only a zone group with access to group 2 can send Broadcast
   * (Zone Activate) on.
   */
  void setLocked(boolean locked);

  /** The ZONE CONFIGURING bit. While it is set, a request without a route gets RETRY (4.9.6.3). */
  void setConfiguring(boolean configuring);

  /**
   * Whether the zone groups in the route table count, as they do at first. If not, a request passes
   * on inside the ZPSDS, and the expander at the far boundary decides.
   */
  void setTrustsRoutedZoneGroups(boolean trusts);

  /** Whether it can detect physical presence. */
  boolean supportsPhysicalPresence();

  /** Whether someone stands at the enclosure. */
  boolean isPhysicalPresenceAsserted();
}
