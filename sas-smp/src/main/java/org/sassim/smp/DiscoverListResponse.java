package org.sassim.smp;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.sassim.smp.layout.DiscoverList;
import org.sassim.smp.layout.ShortDescriptor;
import org.sassim.smp.layout.SmpFrame;

/** Many phys at once (10.4.3.15). */
public final class DiscoverListResponse extends SmpResponse {
  DiscoverListResponse(byte[] frame) {
    super(DiscoverList.FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The phy of the first descriptor. */
  public int startingPhyIdentifier() {
    return DiscoverList.STARTING_PHY_IDENTIFIER.getOrZero(fields());
  }

  /** Whether this is a zoning expander. */
  public boolean zoningSupported() {
    return DiscoverList.ZONING_SUPPORTED.getOrZero(fields());
  }

  /** Whether the expander enforces its zone permission table. */
  public boolean zoningEnabled() {
    return DiscoverList.ZONING_ENABLED.getOrZero(fields());
  }

  /** Whether the expander is changing its own route table. */
  public boolean selfConfiguring() {
    return DiscoverList.SELF_CONFIGURING.getOrZero(fields());
  }

  /** Whether the expander is locked and holds zoning values that are not yet active. */
  public boolean zoneConfiguring() {
    return DiscoverList.ZONE_CONFIGURING.getOrZero(fields());
  }

  /** Self configuring or zone configuring. */
  public boolean configuring() {
    return DiscoverList.CONFIGURING.getOrZero(fields());
  }

  /** Whether others must fill the route table, by CONFIGURE ROUTE INFORMATION. */
  public boolean externallyConfigurableRouteTable() {
    return DiscoverList.EXTERNALLY_CONFIGURABLE_ROUTE_TABLE.getOrZero(fields());
  }

  /** The index of the newest self-configuration status; zero if there is none. */
  public int lastSelfConfigurationStatusIndex() {
    return DiscoverList.LAST_STATUS_INDEX.getOrZero(fields());
  }

  /** The index of the newest descriptor in the phy event list; zero if there is none. */
  public int lastPhyEventListIndex() {
    return DiscoverList.LAST_PHY_EVENT_INDEX.getOrZero(fields());
  }

  /**
   * The phys, each as the answer that DISCOVER would give, so that of a vacant phy is a refusal.
   * Fields that the short format lacks read as zero.
   */
  public List<DiscoverResponse> descriptors() {
    boolean isShort = DiscoverList.DESCRIPTOR_TYPE.getOrZero(fields()) == DiscoverList.SHORT_FORMAT;
    return descriptors(
        each ->
            new DiscoverResponse(
                isShort ? ShortDescriptor.toDiscover(each, expanderChangeCount()) : each,
                /* isDescriptor= */ true));
  }

  /**
   * How long to wait before asking again, if the result is PHY BUSY. Unlike the other fields, it
   * can be read from a refusal. Zero gives no advice, and empty says to treat the phy as vacant.
   *
   * @throws IllegalStateException if the result is one that SAS-2 defines
   */
  public Optional<Duration> retryDelay() {
    return retryDelayTimer();
  }
}
