package org.sassim.smp;

import com.google.common.collect.ImmutableMap;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.sassim.smp.layout.SmpFrame;
import org.sassim.smp.layout.ZonePermissions;

/** Some rows of a zone permission table (10.4.3.7). */
public final class ReportZonePermissionTableResponse extends SmpResponse {
  ReportZonePermissionTableResponse(byte[] frame) {
    super(ZonePermissions.REPORT_FORMAT, frame);
  }

  /** If it moves between two parts of a table, they may not belong together. */
  public int expanderChangeCount() {
    return SmpFrame.EXPANDER_CHANGE_COUNT.getOrZero(fields());
  }

  /** Whether a zone manager holds the lock. */
  public boolean zoneLocked() {
    return ZonePermissions.ZONE_LOCKED.getOrZero(fields());
  }

  /** Which copy of the table this is. */
  public ZoneValues reportType() {
    return ZoneValues.ofCode(ZonePermissions.REPORTED_TYPE.getOrZero(fields()));
  }

  /** 128 or 256. */
  public int numberOfZoneGroups() {
    return 128 << ZonePermissions.REPORTED_ZONE_GROUPS.getOrZero(fields());
  }

  /**
   * Each source zone group that came, with the groups to which it has access; all in ascending
   * order.
   */
  public Map<Integer, List<Integer>> rows() {
    ImmutableMap.Builder<Integer, List<Integer>> rows = ImmutableMap.builder();
    int source = ZonePermissions.FIRST_REPORTED_GROUP.getOrZero(fields());
    for (BitSet row : descriptors(ZonePermissions::decodeRow)) {
      rows.put(source++, row.stream().boxed().toList());
    }
    return rows.buildOrThrow();
  }
}
