package org.sassim.expander.firmware.zoning;

import com.google.common.collect.ImmutableSet;
import java.util.Set;
import org.sassim.expander.chip.ZoneTables;
import org.sassim.link.layout.Flag;
import org.sassim.smp.SmpFunction;
import org.sassim.smp.ZoneSetting;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.DiscoverList;
import org.sassim.smp.layout.ReportExpanderRouteTableList;
import org.sassim.smp.layout.ReportGeneral;
import org.sassim.smp.layout.ZoneGroups;
import org.sassim.smp.layout.ZonePermissions;
import org.sassim.smp.server.SmpCall;
import org.sassim.smp.server.SmpServer;

/**
 * What zoning does to the SMP functions that are not its own: their zoning fields, and each
 * requester's rights.
 */
public final class ZoneViews {
  /** These refuse with SMP ZONE VIOLATION, which PHY VACANT would always hide (table 246). */
  private static final ImmutableSet<SmpFunction> CONTROL_A_PHY =
      ImmutableSet.of(
          SmpFunction.PHY_CONTROL, SmpFunction.PHY_TEST_FUNCTION, SmpFunction.CONFIGURE_PHY_EVENT);

  private final ZonePolicy zoning;

  public ZoneViews(ZonePolicy zoning) {
    this.zoning = zoning;
  }

  /** Whether a request is to find a phy vacant. */
  public boolean hides(int phy, SmpCall call) {
    if (!zoning.isEnabled() || CONTROL_A_PHY.contains(call.function())) {
      return false;
    }
    if (call.function() == SmpFunction.DISCOVER) {
      return !Discover.IGNORE_ZONE_GROUP.get(call.request()) && !hasAccess(call, phy);
    }
    if (call.function() == SmpFunction.DISCOVER_LIST) {
      return !DiscoverList.IGNORE_ZONE_GROUP.get(call.request()) && !hasAccess(call, phy);
    }
    return !mayControl(call, phy);
  }

  /** Whether a request earns SMP ZONE VIOLATION (table 30). */
  public boolean isViolatedBy(SmpCall call) {
    if (CONTROL_A_PHY.contains(call.function())) {
      return !mayControl(call, call.phy());
    }
    return !zoning.tables.permits(
        call.requesterZoneGroup(),
        call.function() == SmpFunction.ZONED_BROADCAST
            ? ZoneGroups.BROADCAST
            : ZoneGroups.MANAGEMENT);
  }

  /**
   * Adds the zoning fields to the responses of three functions that an expander with zoning serves.
   */
  public void addFieldsOn(SmpServer server) {
    server.amend(SmpFunction.REPORT_GENERAL, this::fillGeneral);
    server.amend(
        SmpFunction.DISCOVER_LIST,
        response -> {
          DiscoverList.ZONING_SUPPORTED.set(response, true);
          DiscoverList.ZONING_ENABLED.set(response, zoning.isEnabled());
          fillConfiguring(response, DiscoverList.ZONE_CONFIGURING, DiscoverList.CONFIGURING);
        });
    server.amend(
        SmpFunction.REPORT_EXPANDER_ROUTE_TABLE_LIST,
        response -> {
          ReportExpanderRouteTableList.ZONING_ENABLED.set(response, zoning.isEnabled());
          fillConfiguring(
              response,
              ReportExpanderRouteTableList.ZONE_CONFIGURING,
              ReportExpanderRouteTableList.CONFIGURING);
        });
  }

  private boolean hasAccess(SmpCall call, int phy) {
    return zoning.tables.permits(call.requesterZoneGroup(), zoning.tables.zoneGroupOf(phy));
  }

  private boolean mayControl(SmpCall call, int phy) {
    return hasAccess(call, phy) || zoning.mayManage(call.requesterZoneGroup());
  }

  private void fillGeneral(byte[] response) {
    ZoneTables tables = zoning.tables;
    Set<ZoneSetting> savable = zoning.settings.savable;
    ZoneLock lock = zoning.lock();
    fillConfiguring(response, ReportGeneral.ZONE_CONFIGURING, ReportGeneral.CONFIGURING);
    ReportGeneral.NUMBER_OF_ZONE_GROUPS.set(response, ZonePermissions.codeOf(tables.zoneGroups()));
    ReportGeneral.ZONE_LOCKED.set(response, lock.isLocked());
    ReportGeneral.PHYSICAL_PRESENCE_SUPPORTED.set(response, tables.supportsPhysicalPresence());
    ReportGeneral.PHYSICAL_PRESENCE_ASSERTED.set(response, tables.isPhysicalPresenceAsserted());
    ReportGeneral.ZONING_SUPPORTED.set(response, true);
    ReportGeneral.ZONING_ENABLED.set(response, zoning.isEnabled());
    ReportGeneral.SAVING.set(response, zoning.isSaving());
    ReportGeneral.SAVING_ZONE_MANAGER_PASSWORD_SUPPORTED.set(
        response, savable.contains(ZoneSetting.MANAGER_PASSWORD));
    ReportGeneral.SAVING_ZONE_PHY_INFORMATION_SUPPORTED.set(
        response, savable.contains(ZoneSetting.PHY_INFORMATION));
    ReportGeneral.SAVING_ZONE_PERMISSION_TABLE_SUPPORTED.set(
        response, savable.contains(ZoneSetting.PERMISSION_TABLE));
    ReportGeneral.SAVING_ZONING_ENABLED_SUPPORTED.set(
        response, savable.contains(ZoneSetting.ZONING_ENABLED));
    ReportGeneral.ACTIVE_ZONE_MANAGER_SAS_ADDRESS.set(response, lock.manager().toLong());
    ReportGeneral.ZONE_LOCK_INACTIVITY_TIME_LIMIT.set(response, lock.inactivityTimeLimit());
  }

  private void fillConfiguring(byte[] response, Flag zoneConfiguring, Flag configuring) {
    if (zoning.lock().isConfiguring()) {
      zoneConfiguring.set(response, true);
      configuring.set(response, true);
    }
  }
}
