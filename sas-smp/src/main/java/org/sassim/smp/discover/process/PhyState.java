package org.sassim.smp.discover.process;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sassim.link.SasAddress;
import org.sassim.smp.DiscoverResponse;
import org.sassim.smp.RoutingAttribute;
import org.sassim.smp.topology.Attachment;

/**
 * What the discover process keeps of one DISCOVER response.
 *
 * @param attached null unless the phy has a device, or had one before the reset that is under way
 * @param heldSince since when that device has been kept through a reset
 */
record PhyState(
    int identifier,
    Condition condition,
    RoutingAttribute routing,
    int changeCount,
    int zoneGroup,
    boolean insideZpsds,
    @Nullable Attachment attached,
    @Nullable Duration heldSince) {

  enum Condition {
    /** DISCOVER was refused: the phy is missing, or hidden by zoning. */
    VACANT,
    EMPTY,
    DISABLED,
    RESETTING,
    /** A SATA link is up, but the device has not sent its first Register FIS. */
    AWAITING_FIS,
    ATTACHED
  }

  static PhyState vacant(int identifier) {
    return new PhyState(
        identifier, Condition.VACANT, RoutingAttribute.DIRECT, 0, 0, false, null, null);
  }

  /** Reads an accepted response. */
  static PhyState of(DiscoverResponse response) {
    Attachment attached = Attachment.of(response).orElse(null);
    return new PhyState(
        response.phyIdentifier(),
        attached == null ? conditionWithoutDevice(response) : Condition.ATTACHED,
        response.routingAttribute(),
        response.phyChangeCount(),
        response.zoneGroup(),
        response.insideZpsds(),
        attached,
        null);
  }

  /** A port counts as inside the ZPSDS if any lane is, since requests then take no other. */
  static boolean anyIsInside(List<PhyState> lanes) {
    return lanes.stream().anyMatch(PhyState::insideZpsds);
  }

  /** Keeps the earlier device while a reset is in progress, but not for ever. */
  PhyState after(PhyState earlier, Duration now) {
    if (condition != Condition.RESETTING || earlier.attached == null) {
      return this;
    }
    Duration since = requireNonNullElse(earlier.heldSince, now);
    return now.minus(since).compareTo(Patience.RESET) >= 0
        ? this
        : new PhyState(
            identifier,
            condition,
            routing,
            earlier.changeCount,
            earlier.zoneGroup,
            earlier.insideZpsds,
            earlier.attached,
            since);
  }

  /** The far end of a phy that is known to have one. */
  Attachment far() {
    return requireNonNull(attached);
  }

  boolean leadsTo(SasAddress address) {
    return attached != null && attached.sasAddress().equals(address);
  }

  boolean leadsToExpander() {
    return attached != null && attached.device().type().isExpander();
  }

  private static Condition conditionWithoutDevice(DiscoverResponse response) {
    return switch (response.negotiatedLogicalLinkRate()) {
      case DISABLED -> Condition.DISABLED;
      case RESET_IN_PROGRESS -> Condition.RESETTING;
      case G1, G2, G3 -> response.attachedSataDevice() ? Condition.AWAITING_FIS : Condition.EMPTY;
      default -> Condition.EMPTY;
    };
  }
}
