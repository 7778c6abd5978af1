package org.sassim.smp.layout;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import org.sassim.link.layout.Formats;

/** The one list of the formats of SMP functions. */
public final class FunctionFormats {
  private static final ImmutableMap<Integer, FunctionFormat> BY_CODE =
      Maps.uniqueIndex(
          ImmutableList.of(
              ReportGeneral.FORMAT,
              ReportManufacturerInformation.FORMAT,
              Gpio.READ_FORMAT,
              ReportSelfConfigurationStatus.FORMAT,
              ZonePermissions.REPORT_FORMAT,
              ReportZoneManagerPassword.FORMAT,
              ReportBroadcast.FORMAT,
              Discover.FORMAT,
              ReportPhyErrorLog.FORMAT,
              ReportPhySata.FORMAT,
              RouteInformation.REPORT_FORMAT,
              ReportPhyEvent.FORMAT,
              DiscoverList.FORMAT,
              ReportPhyEventList.FORMAT,
              ReportExpanderRouteTableList.FORMAT,
              ConfigureGeneral.FORMAT,
              ZoneManagement.ENABLE_FORMAT,
              Gpio.WRITE_FORMAT,
              ZonedBroadcast.FORMAT,
              ZoneManagement.LOCK_FORMAT,
              ZoneManagement.ACTIVATE_FORMAT,
              ZoneManagement.UNLOCK_FORMAT,
              ZoneManagement.PASSWORD_FORMAT,
              ConfigureZonePhyInformation.FORMAT,
              ZonePermissions.CONFIGURE_FORMAT,
              RouteInformation.CONFIGURE_FORMAT,
              PhyControl.FORMAT,
              PhyTestFunction.FORMAT,
              ConfigurePhyEvent.FORMAT,
              ReportBroadcastCounts.FORMAT),
          FunctionFormat::code);

  private FunctionFormats() {}

  public static boolean isKnown(int code) {
    return BY_CODE.containsKey(code);
  }

  /** The format of a function. That of an unknown one has only the header. */
  public static FunctionFormat of(int code) {
    FunctionFormat known = BY_CODE.get(code);
    return known != null
        ? known
        : FunctionFormat.opaque(code, "SMP function " + Formats.hex(2).apply(code));
  }
}
