package org.sassim.smp;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import org.sassim.link.layout.Formats;
import org.sassim.smp.layout.ConfigureGeneral;
import org.sassim.smp.layout.ConfigurePhyEvent;
import org.sassim.smp.layout.ConfigureZonePhyInformation;
import org.sassim.smp.layout.Discover;
import org.sassim.smp.layout.DiscoverList;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.Gpio;
import org.sassim.smp.layout.PhyControl;
import org.sassim.smp.layout.PhyTestFunction;
import org.sassim.smp.layout.ReportBroadcast;
import org.sassim.smp.layout.ReportBroadcastCounts;
import org.sassim.smp.layout.ReportExpanderRouteTableList;
import org.sassim.smp.layout.ReportGeneral;
import org.sassim.smp.layout.ReportManufacturerInformation;
import org.sassim.smp.layout.ReportPhyErrorLog;
import org.sassim.smp.layout.ReportPhyEvent;
import org.sassim.smp.layout.ReportPhyEventList;
import org.sassim.smp.layout.ReportPhySata;
import org.sassim.smp.layout.ReportSelfConfigurationStatus;
import org.sassim.smp.layout.ReportZoneManagerPassword;
import org.sassim.smp.layout.RouteInformation;
import org.sassim.smp.layout.ZoneManagement;
import org.sassim.smp.layout.ZonePermissions;
import org.sassim.smp.layout.ZonedBroadcast;

/**
 * A FUNCTION code (table 242). Every code has exactly one instance, named or not, so {@code ==}
 * compares them.
 */
public final class SmpFunction {
  private static final SmpFunction[] BY_CODE = new SmpFunction[256];

  /** Function 00h (10.4.3.4). */
  public static final SmpFunction REPORT_GENERAL = define(ReportGeneral.FORMAT);

  /** Function 01h (10.4.3.5). */
  public static final SmpFunction REPORT_MANUFACTURER_INFORMATION =
      define(ReportManufacturerInformation.FORMAT);

  /** Function 02h (SFF-8485). */
  public static final SmpFunction READ_GPIO_REGISTER = define(Gpio.READ_FORMAT);

  /** Function 03h (10.4.3.6). */
  public static final SmpFunction REPORT_SELF_CONFIGURATION_STATUS =
      define(ReportSelfConfigurationStatus.FORMAT);

  /** Function 04h (10.4.3.7). */
  public static final SmpFunction REPORT_ZONE_PERMISSION_TABLE =
      define(ZonePermissions.REPORT_FORMAT);

  /** Function 05h (10.4.3.8). */
  public static final SmpFunction REPORT_ZONE_MANAGER_PASSWORD =
      define(ReportZoneManagerPassword.FORMAT);

  /** Function 06h (10.4.3.9). */
  public static final SmpFunction REPORT_BROADCAST = define(ReportBroadcast.FORMAT);

  /** Function 10h (10.4.3.10). */
  public static final SmpFunction DISCOVER = define(Discover.FORMAT);

  /** Function 11h (10.4.3.11). */
  public static final SmpFunction REPORT_PHY_ERROR_LOG = define(ReportPhyErrorLog.FORMAT);

  /** Function 12h (10.4.3.12). */
  public static final SmpFunction REPORT_PHY_SATA = define(ReportPhySata.FORMAT);

  /** Function 13h (10.4.3.13). */
  public static final SmpFunction REPORT_ROUTE_INFORMATION = define(RouteInformation.REPORT_FORMAT);

  /** Function 14h (10.4.3.14). */
  public static final SmpFunction REPORT_PHY_EVENT = define(ReportPhyEvent.FORMAT);

  /** Function 20h (10.4.3.15). */
  public static final SmpFunction DISCOVER_LIST = define(DiscoverList.FORMAT);

  /** Function 21h (10.4.3.16). */
  public static final SmpFunction REPORT_PHY_EVENT_LIST = define(ReportPhyEventList.FORMAT);

  /** Function 22h (10.4.3.17). */
  public static final SmpFunction REPORT_EXPANDER_ROUTE_TABLE_LIST =
      define(ReportExpanderRouteTableList.FORMAT);

  /** Function 80h (10.4.3.18). */
  public static final SmpFunction CONFIGURE_GENERAL = define(ConfigureGeneral.FORMAT);

  /** Function 81h (10.4.3.19). */
  public static final SmpFunction ENABLE_DISABLE_ZONING = define(ZoneManagement.ENABLE_FORMAT);

  /** Function 82h (SFF-8485). */
  public static final SmpFunction WRITE_GPIO_REGISTER = define(Gpio.WRITE_FORMAT);

  /** Function 85h (10.4.3.20). */
  public static final SmpFunction ZONED_BROADCAST = define(ZonedBroadcast.FORMAT);

  /** Function 86h (10.4.3.21). */
  public static final SmpFunction ZONE_LOCK = define(ZoneManagement.LOCK_FORMAT);

  /** Function 87h (10.4.3.22). */
  public static final SmpFunction ZONE_ACTIVATE = define(ZoneManagement.ACTIVATE_FORMAT);

  /** Function 88h (10.4.3.23). */
  public static final SmpFunction ZONE_UNLOCK = define(ZoneManagement.UNLOCK_FORMAT);

  /** Function 89h (10.4.3.24). */
  public static final SmpFunction CONFIGURE_ZONE_MANAGER_PASSWORD =
      define(ZoneManagement.PASSWORD_FORMAT);

  /** Function 8Ah (10.4.3.25). */
  public static final SmpFunction CONFIGURE_ZONE_PHY_INFORMATION =
      define(ConfigureZonePhyInformation.FORMAT);

  /** Function 8Bh (10.4.3.26). */
  public static final SmpFunction CONFIGURE_ZONE_PERMISSION_TABLE =
      define(ZonePermissions.CONFIGURE_FORMAT);

  /** Function 90h (10.4.3.27). */
  public static final SmpFunction CONFIGURE_ROUTE_INFORMATION =
      define(RouteInformation.CONFIGURE_FORMAT);

  /** Function 91h (10.4.3.28). */
  public static final SmpFunction PHY_CONTROL = define(PhyControl.FORMAT);

  /** Function 92h (10.4.3.29). */
  public static final SmpFunction PHY_TEST_FUNCTION = define(PhyTestFunction.FORMAT);

  /** Function 93h (10.4.3.30). */
  public static final SmpFunction CONFIGURE_PHY_EVENT = define(ConfigurePhyEvent.FORMAT);

  /**
   * From a proposal that assigns no code; this is the one used unless an expander is given another.
   */
  public static final SmpFunction REPORT_BROADCAST_COUNTS = define(ReportBroadcastCounts.FORMAT);

  static {
    Arrays.setAll(BY_CODE, code -> BY_CODE[code] != null ? BY_CODE[code] : unnamed(code));
  }

  private final FunctionFormat format;
  private final boolean isNamed;

  private SmpFunction(FunctionFormat format, boolean isNamed) {
    this.isNamed = isNamed;
    this.format = format;
  }

  /** The instance for a code from 00h to FFh. */
  public static SmpFunction of(int code) {
    checkArgument(
        code >= 0 && code < BY_CODE.length, "an SMP function code is one byte, not %s", code);
    return BY_CODE[code];
  }

  /** The value of the FUNCTION field. */
  public int code() {
    return format.code();
  }

  /** Whether SAS-2 defines this function. */
  public boolean isStandard() {
    return isNamed && this != REPORT_BROADCAST_COUNTS;
  }

  /** The standard's name, or else the code. */
  @Override
  public String toString() {
    return format.name();
  }

  FunctionFormat format() {
    return format;
  }

  private static SmpFunction define(FunctionFormat format) {
    BY_CODE[format.code()] = new SmpFunction(format, /* isNamed= */ true);
    return BY_CODE[format.code()];
  }

  private static SmpFunction unnamed(int code) {
    return new SmpFunction(
        FunctionFormat.opaque(code, "SMP function " + Formats.hex(2).apply(code)),
        /* isNamed= */ false);
  }
}
