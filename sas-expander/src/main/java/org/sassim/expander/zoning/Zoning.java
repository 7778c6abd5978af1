package org.sassim.expander.zoning;

import static com.google.common.base.Preconditions.checkState;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.sassim.expander.chip.ZoneConfiguration;
import org.sassim.link.SasAddress;
import org.sassim.link.frame.OpenFrame;
import org.sassim.phy.kernel.Detail;
import org.sassim.phy.trace.Layer;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.smp.BroadcastType;
import org.sassim.smp.ZonePhyInformation;
import org.sassim.smp.ZoneValues;
import org.sassim.smp.layout.ZoneGroups;

/**
 * The zoning hardware of one expander: the copies of its values, and who has access to whom. Every
 * expander has one. It permits everything until zoning is enabled, which needs support for it.
 */
public final class Zoning {
  private final ZonedExpander expander;
  private final ZoningSettings settings;
  private final ZoneBoundaries boundaries;
  private ZoneConfiguration current;
  private ZoneConfiguration shadow;
  private ZoneConfiguration saved;
  private long lastWriteOfCurrent = Long.MIN_VALUE;
  private boolean locked;
  private boolean configuring;
  private boolean trustsRoutedGroups = true;
  private boolean physicalPresence;

  public Zoning(ZonedExpander expander, ZoningSettings settings) {
    this.expander = expander;
    this.settings = settings;
    saved = settings.saved();
    current = saved;
    shadow = saved;
    boundaries = new ZoneBoundaries(this, expander.phys());
  }

  public ZoningSettings settings() {
    return settings;
  }

  public ZoneBoundaries boundaries() {
    return boundaries;
  }

  public ZoneConfiguration values(ZoneValues copy) {
    return switch (copy) {
      case CURRENT -> current;
      case SHADOW -> shadow;
      case SAVED -> saved;
      case DEFAULT -> ZoneConfiguration.DEFAULT;
    };
  }

  public void set(ZoneValues copy, ZoneConfiguration values) {
    checkSupported();
    ZoningSettings.checkRoom(settings.zoneGroups(), values);
    switch (copy) {
      case CURRENT -> {
        setCurrent(values);
        lastWriteOfCurrent = expander.site().now();
        expander.routesChanged();
      }
      case SHADOW -> shadow = values;
      case SAVED -> saved = values;
      case DEFAULT ->
          throw new IllegalArgumentException(
              "the default zoning values of " + expander.site() + " cannot be written");
    }
  }

  /** Whether firmware has written the current values at or after a time. */
  public boolean wasWrittenSince(long time) {
    return lastWriteOfCurrent >= time;
  }

  public void checkSupported() {
    checkState(settings.supported(), "%s does not support zoning", expander.site());
  }

  public boolean isEnabled() {
    return current.isEnabled();
  }

  /** The INSIDE ZPSDS bit of a phy. */
  public boolean isInside(int phy) {
    return isEnabled() && boundaries.isInside(phy);
  }

  /** Whether a port carries Broadcasts as ZONED BROADCAST requests (4.9.5). */
  public boolean isInside(Set<Integer> port) {
    return isEnabled() && port.stream().anyMatch(boundaries::isInside);
  }

  /** The current zone group of a phy. The expander's own SMP ports have numbers beyond its phys. */
  public int groupOf(int phy) {
    return phy >= expander.phys() || isInside(phy)
        ? ZoneGroups.ALL_ACCESS
        : current.phy(phy).zoneGroup();
  }

  /** The zone group of a port somewhere in the domain, or group 0 if that is not known. */
  public int groupOf(SasAddress port) {
    Optional<Integer> attached = expander.phyAttachedTo(port);
    if (attached.isPresent()) {
      return groupOf(attached.get());
    }
    return expander
        .phyRoutedTo(port)
        .map(
            phy -> isInside(phy) ? trustedGroupOf(port).orElse(ZoneGroups.NO_ACCESS) : groupOf(phy))
        .orElse(ZoneGroups.NO_ACCESS);
  }

  /** Table 33: only a neighbour inside the ZPSDS is believed. */
  public int sourceGroup(int receivingPhy, OpenFrame open) {
    return isInside(receivingPhy) ? open.sourceZoneGroup() : groupOf(receivingPhy);
  }

  /**
   * Table 34. All that lies beyond a boundary is in the group of that phy, whatever the route table
   * says (4.9.1).
   */
  public int destinationGroup(int phy, SasAddress destination) {
    return isInside(phy) && expander.phyAttachedTo(destination).isEmpty()
        ? trustedGroupOf(destination).orElse(ZoneGroups.ALL_ACCESS)
        : groupOf(phy);
  }

  /** Whether one group may reach another now. */
  public boolean permits(int source, int destination) {
    return !isEnabled() || current.permits(source, destination);
  }

  /** Whether a Broadcast from these groups may leave by the port of these phys (4.9.5). */
  public boolean mayLeave(BroadcastType type, Set<Integer> sources, Set<Integer> port) {
    if (type == BroadcastType.ZONE_ACTIVATE) {
      return isInside(port)
          && sources.stream().anyMatch(source -> !locked || permits(source, ZoneGroups.MANAGEMENT));
    }
    return !isEnabled()
        || port.stream()
            .anyMatch(phy -> sources.stream().anyMatch(source -> permits(source, groupOf(phy))));
  }

  public boolean isLocked() {
    return locked;
  }

  public void setLocked(boolean locked) {
    this.locked = locked;
  }

  public boolean isConfiguring() {
    return configuring;
  }

  public void setConfiguring(boolean configuring) {
    this.configuring = configuring;
  }

  public void setTrustsRoutedGroups(boolean trusts) {
    trustsRoutedGroups = trusts;
  }

  public boolean hasPhysicalPresence() {
    return physicalPresence;
  }

  public void setPhysicalPresence(boolean asserted) {
    checkState(
        settings.physicalPresenceSupported(),
        "%s does not support physical presence",
        expander.site());
    physicalPresence = asserted;
  }

  /** Loses all but the saved values. */
  public void powerOff() {
    boundaries.reset();
    locked = false;
    configuring = false;
    trustsRoutedGroups = true;
    setCurrent(saved);
    shadow = saved;
  }

  /**
   * Changes a phy after a link reset sequence. The shadow value follows unless the manager has
   * loaded another, or the activate step would give a new device the group of the old one.
   */
  void changePhy(int phy, ZonePhyInformation information) {
    if (shadow.phy(phy).equals(current.phy(phy))) {
      shadow = shadow.withPhy(phy, information);
    }
    setCurrent(current.withPhy(phy, information));
  }

  void traceChange() {
    expander.site().trace(Layer.PHY, TraceEvent.Kind.NOTE, new Detail.Rezoning());
  }

  private void setCurrent(ZoneConfiguration values) {
    if (expander.site().isTracing()
        && (isEnabled() || values.isEnabled())
        && !values.equals(current)) {
      traceChange();
    }
    current = values;
  }

  private OptionalInt trustedGroupOf(SasAddress routed) {
    return trustsRoutedGroups ? expander.routedZoneGroup(routed) : OptionalInt.empty();
  }
}
