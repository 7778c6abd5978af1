package org.sassim.smp;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import java.util.stream.IntStream;
import org.sassim.smp.layout.FunctionFormat;
import org.sassim.smp.layout.FunctionFormats;
import org.sassim.smp.layout.ReportBroadcastCounts;

/**
 * A FUNCTION code (table 242). Every code has exactly one instance, named or not, so {@code ==}
 * compares them.
 */
public final class SmpFunction {
  private static final SmpFunction[] BY_CODE =
      IntStream.range(0, 256).mapToObj(SmpFunction::new).toArray(SmpFunction[]::new);

  /** Function 00h (10.4.3.4). */
  public static final SmpFunction REPORT_GENERAL = named(0x00);

  /** Function 01h (10.4.3.5). */
  public static final SmpFunction REPORT_MANUFACTURER_INFORMATION = named(0x01);

  /** Function 02h (SFF-8485). */
  public static final SmpFunction READ_GPIO_REGISTER = named(0x02);

  /** Function 03h (10.4.3.6). */
  public static final SmpFunction REPORT_SELF_CONFIGURATION_STATUS = named(0x03);

  /** Function 04h (10.4.3.7). */
  public static final SmpFunction REPORT_ZONE_PERMISSION_TABLE = named(0x04);

  /** Function 05h (10.4.3.8). */
  public static final SmpFunction REPORT_ZONE_MANAGER_PASSWORD = named(0x05);

  /** Function 06h (10.4.3.9). */
  public static final SmpFunction REPORT_BROADCAST = named(0x06);

  /** Function 10h (10.4.3.10). */
  public static final SmpFunction DISCOVER = named(0x10);

  /** Function 11h (10.4.3.11). */
  public static final SmpFunction REPORT_PHY_ERROR_LOG = named(0x11);

  /** Function 12h (10.4.3.12). */
  public static final SmpFunction REPORT_PHY_SATA = named(0x12);

  /** Function 13h (10.4.3.13). */
  public static final SmpFunction REPORT_ROUTE_INFORMATION = named(0x13);

  /** Function 14h (10.4.3.14). */
  public static final SmpFunction REPORT_PHY_EVENT = named(0x14);

  /** Function 20h (10.4.3.15). */
  public static final SmpFunction DISCOVER_LIST = named(0x20);

  /** Function 21h (10.4.3.16). */
  public static final SmpFunction REPORT_PHY_EVENT_LIST = named(0x21);

  /** Function 22h (10.4.3.17). */
  public static final SmpFunction REPORT_EXPANDER_ROUTE_TABLE_LIST = named(0x22);

  /** Function 80h (10.4.3.18). */
  public static final SmpFunction CONFIGURE_GENERAL = named(0x80);

  /** Function 81h (10.4.3.19). */
  public static final SmpFunction ENABLE_DISABLE_ZONING = named(0x81);

  /** Function 82h (SFF-8485). */
  public static final SmpFunction WRITE_GPIO_REGISTER = named(0x82);

  /** Function 85h (10.4.3.20). */
  public static final SmpFunction ZONED_BROADCAST = named(0x85);

  /** Function 86h (10.4.3.21). */
  public static final SmpFunction ZONE_LOCK = named(0x86);

  /** Function 87h (10.4.3.22). */
  public static final SmpFunction ZONE_ACTIVATE = named(0x87);

  /** Function 88h (10.4.3.23). */
  public static final SmpFunction ZONE_UNLOCK = named(0x88);

  /** Function 89h (10.4.3.24). */
  public static final SmpFunction CONFIGURE_ZONE_MANAGER_PASSWORD = named(0x89);

  /** Function 8Ah (10.4.3.25). */
  public static final SmpFunction CONFIGURE_ZONE_PHY_INFORMATION = named(0x8A);

  /** Function 8Bh (10.4.3.26). */
  public static final SmpFunction CONFIGURE_ZONE_PERMISSION_TABLE = named(0x8B);

  /** Function 90h (10.4.3.27). */
  public static final SmpFunction CONFIGURE_ROUTE_INFORMATION = named(0x90);

  /** Function 91h (10.4.3.28). */
  public static final SmpFunction PHY_CONTROL = named(0x91);

  /** Function 92h (10.4.3.29). */
  public static final SmpFunction PHY_TEST_FUNCTION = named(0x92);

  /** Function 93h (10.4.3.30). */
  public static final SmpFunction CONFIGURE_PHY_EVENT = named(0x93);

  /**
   * From a proposal that assigns no code; this is the one used unless an expander is given another.
   */
  public static final SmpFunction REPORT_BROADCAST_COUNTS =
      named(ReportBroadcastCounts.FORMAT.code());

  private final FunctionFormat format;
  private final boolean isNamed;

  private SmpFunction(int code) {
    this.isNamed = FunctionFormats.isKnown(code);
    this.format = FunctionFormats.of(code);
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

  private static SmpFunction named(int code) {
    checkState(BY_CODE[code].isNamed, "FunctionFormats lacks %s", BY_CODE[code]);
    return BY_CODE[code];
  }
}
