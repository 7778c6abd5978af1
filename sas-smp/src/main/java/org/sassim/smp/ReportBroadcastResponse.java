package org.sassim.smp;

import java.util.List;
import java.util.OptionalInt;
import org.sassim.smp.layout.ReportBroadcast;
import org.sassim.smp.layout.SmpFrame;

/** The Broadcasts of one type that a device originated, or received from end devices (10.4.3.9). */
public final class ReportBroadcastResponse extends SmpResponse {
  ReportBroadcastResponse(byte[] frame) {
    super(ReportBroadcast.FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** The counts that are not zero. */
  public List<Descriptor> descriptors() {
    return descriptors(Descriptor::new);
  }

  /** The count for one phy and reason. */
  public static final class Descriptor extends SmpDescriptor {
    private Descriptor(byte[] bytes) {
      super(ReportBroadcast.DESCRIPTOR, bytes);
    }

    /** The phy that caused or received the Broadcasts; empty if it was no particular one. */
    public OptionalInt phyIdentifier() {
      int phy = ReportBroadcast.PHY_IDENTIFIER.get(fields());
      return phy == ReportBroadcast.NO_PHY ? OptionalInt.empty() : OptionalInt.of(phy);
    }

    /** Whether an attached end device sent the Broadcasts. */
    public boolean received() {
      return reason() == ReportBroadcast.RECEIVED;
    }

    /**
     * The code of table 267. For Broadcast (Expander), 1 is a threshold reached, 2 a peak cleared
     * and 3 reduced functionality.
     */
    public int reason() {
      return ReportBroadcast.BROADCAST_REASON.get(fields());
    }

    /** Wraps from FFFFh to 1. */
    public int count() {
      return ReportBroadcast.BROADCAST_COUNT.get(fields());
    }
  }
}
