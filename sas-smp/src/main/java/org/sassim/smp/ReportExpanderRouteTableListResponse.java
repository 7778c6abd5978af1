package org.sassim.smp;

import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import org.sassim.link.SasAddress;
import org.sassim.smp.layout.ReportExpanderRouteTableList;
import org.sassim.smp.layout.SmpFrame;

/** A part of an expander-based route table (10.4.3.17). */
public final class ReportExpanderRouteTableListResponse extends SmpResponse {
  ReportExpanderRouteTableListResponse(byte[] frame) {
    super(ReportExpanderRouteTableList.FORMAT, frame);
  }

  /** The expander change count at the time of this response. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** Moves whenever the route table does, so that a reader of several pages can start again. */
  public int expanderRouteTableChangeCount() {
    return ReportExpanderRouteTableList.EXPANDER_ROUTE_TABLE_CHANGE_COUNT.getOrZero(fields());
  }

  /** Whether the expander is changing its own route table. */
  public boolean selfConfiguring() {
    return ReportExpanderRouteTableList.SELF_CONFIGURING.getOrZero(fields());
  }

  /** Whether the expander is locked and holds zoning values that are not yet active. */
  public boolean zoneConfiguring() {
    return ReportExpanderRouteTableList.ZONE_CONFIGURING.getOrZero(fields());
  }

  /** Self configuring or zone configuring. */
  public boolean configuring() {
    return ReportExpanderRouteTableList.CONFIGURING.getOrZero(fields());
  }

  /** Whether the expander enforces its zone permission table. */
  public boolean zoningEnabled() {
    return ReportExpanderRouteTableList.ZONING_ENABLED.getOrZero(fields());
  }

  /** The index of the first descriptor. */
  public int firstIndex() {
    return ReportExpanderRouteTableList.FIRST_INDEX.getOrZero(fields());
  }

  /** The index of the last descriptor here; the next request starts one above it. */
  public int lastIndex() {
    return ReportExpanderRouteTableList.LAST_INDEX.getOrZero(fields());
  }

  /** The first of the 48 phys that the descriptors cover. */
  public int startingPhyIdentifier() {
    return ReportExpanderRouteTableList.STARTING_PHY_IDENTIFIER.getOrZero(fields());
  }

  /** The routes, in the order of their indexes. */
  public List<Descriptor> descriptors() {
    return descriptors(each -> new Descriptor(each, startingPhyIdentifier()));
  }

  /** The route to one address. */
  public static final class Descriptor extends SmpDescriptor {
    private final int startingPhy;

    private Descriptor(byte[] bytes, int startingPhy) {
      super(ReportExpanderRouteTableList.DESCRIPTOR, bytes);
      this.startingPhy = startingPhy;
    }

    /** The destination that is routed. */
    public SasAddress routedSasAddress() {
      return SasAddress.of(ReportExpanderRouteTableList.ROUTED_SAS_ADDRESS.getLong(fields()));
    }

    /** The phys that lead to the address, in ascending order. */
    public List<Integer> phys() {
      long[] map = {ReportExpanderRouteTableList.PHY_BIT_MAP.getLong(fields())};
      return BitSet.valueOf(map).stream().mapToObj(bit -> startingPhy + bit).toList();
    }

    /** Empty unless ZONE GROUP VALID is set. */
    public OptionalInt zoneGroup() {
      return ReportExpanderRouteTableList.ZONE_GROUP_VALID.get(fields())
          ? OptionalInt.of(ReportExpanderRouteTableList.ZONE_GROUP.get(fields()))
          : OptionalInt.empty();
    }

    @Override
    int context() {
      return startingPhy;
    }
  }
}
