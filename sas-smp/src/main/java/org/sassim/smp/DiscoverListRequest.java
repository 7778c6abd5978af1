package org.sassim.smp;

import java.util.function.Consumer;
import org.sassim.smp.layout.DiscoverList;

/** DISCOVER LIST (10.4.3.15). One response holds 40 short or 8 long descriptors. */
public final class DiscoverListRequest extends SmpRequest<DiscoverListResponse> {
  DiscoverListRequest(byte[] frame) {
    super(DiscoverList.FORMAT, frame, DiscoverListResponse::new);
  }

  /** Asks for all that DISCOVER tells about each phy, in place of the short format. */
  public DiscoverListRequest longFormat() {
    return with(frame -> DiscoverList.DESCRIPTOR_TYPE.set(frame, DiscoverList.LONG_FORMAT));
  }

  /** Asks only for the phys that pass a filter. */
  public DiscoverListRequest filter(PhyFilter filter) {
    return with(frame -> DiscoverList.PHY_FILTER.set(frame, filter.code()));
  }

  /** Asks for no more than this many descriptors. */
  public DiscoverListRequest maximumDescriptors(int count) {
    return with(frame -> DiscoverList.MAXIMUM_DESCRIPTORS.set(frame, count));
  }

  /** Asks for the phys even if zoning hides them from the requester. */
  public DiscoverListRequest ignoreZoneGroup() {
    return with(frame -> DiscoverList.IGNORE_ZONE_GROUP.set(frame, true));
  }

  private DiscoverListRequest with(Consumer<byte[]> change) {
    return new DiscoverListRequest(edited(change));
  }
}
