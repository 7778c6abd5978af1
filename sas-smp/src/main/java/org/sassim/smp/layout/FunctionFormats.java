package org.sassim.smp.layout;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Optional;

/** The format of every SMP function, for those who read frames that they did not ask for. */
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

  /** The format of a function, unless only its header is known. */
  public static Optional<FunctionFormat> of(int code) {
    return Optional.ofNullable(BY_CODE.get(code));
  }
}
