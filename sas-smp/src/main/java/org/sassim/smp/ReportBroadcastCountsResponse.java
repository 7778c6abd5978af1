package org.sassim.smp;

import java.util.OptionalInt;
import org.sassim.smp.layout.ReportBroadcastCounts;
import org.sassim.smp.layout.SmpFrame;

/**
 * The Broadcasts that one phy received from an end device. This function is a proposal, not SAS-2.
 */
public final class ReportBroadcastCountsResponse extends SmpResponse {
  ReportBroadcastCountsResponse(byte[] frame) {
    super(ReportBroadcastCounts.FORMAT, frame);
  }

  /** The phy that this is about. */
  public int phyIdentifier() {
    return SmpFrame.PHY_IDENTIFIER.getOrZero(fields());
  }

  /** The count, which wraps from FFh to zero; empty if this type is not counted. */
  public OptionalInt count(BroadcastType type) {
    byte[] frame = fields();
    return ReportBroadcastCounts.counterOf(type.code())
        .filter(counter -> counter.valid().getOrZero(frame))
        .map(counter -> OptionalInt.of(counter.count().getOrZero(frame)))
        .orElse(OptionalInt.empty());
  }
}
