package org.sassim.smp;

import org.sassim.smp.layout.Discover;

/** DISCOVER (10.4.3.10). */
public final class DiscoverRequest extends SmpRequest<DiscoverResponse> {
  DiscoverRequest(byte[] frame) {
    super(Discover.FORMAT, frame, DiscoverResponse::new);
  }

  /** Asks for the phy even if zoning hides it from the requester. */
  public DiscoverRequest ignoreZoneGroup() {
    return new DiscoverRequest(edited(frame -> Discover.IGNORE_ZONE_GROUP.set(frame, true)));
  }
}
