package org.sassim.smp;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import org.sassim.link.layout.Formats;

/**
 * A FUNCTION RESULT (table 245). Every code has exactly one instance, named or not, so {@code ==}
 * compares them.
 */
public final class SmpResult {
  private static final String RESERVED = "reserved result";
  private static final SmpResult[] BY_CODE = new SmpResult[256];

  public static final SmpResult SMP_FUNCTION_ACCEPTED = define(0x00, "SMP FUNCTION ACCEPTED");
  public static final SmpResult UNKNOWN_SMP_FUNCTION = define(0x01, "UNKNOWN SMP FUNCTION");
  public static final SmpResult SMP_FUNCTION_FAILED = define(0x02, "SMP FUNCTION FAILED");
  public static final SmpResult INVALID_REQUEST_FRAME_LENGTH =
      define(0x03, "INVALID REQUEST FRAME LENGTH");
  public static final SmpResult INVALID_EXPANDER_CHANGE_COUNT =
      define(0x04, "INVALID EXPANDER CHANGE COUNT");
  public static final SmpResult BUSY = define(0x05, "BUSY");
  public static final SmpResult INCOMPLETE_DESCRIPTOR_LIST =
      define(0x06, "INCOMPLETE DESCRIPTOR LIST");
  public static final SmpResult PHY_DOES_NOT_EXIST = define(0x10, "PHY DOES NOT EXIST");
  public static final SmpResult INDEX_DOES_NOT_EXIST = define(0x11, "INDEX DOES NOT EXIST");
  public static final SmpResult PHY_DOES_NOT_SUPPORT_SATA =
      define(0x12, "PHY DOES NOT SUPPORT SATA");
  public static final SmpResult UNKNOWN_PHY_OPERATION = define(0x13, "UNKNOWN PHY OPERATION");
  public static final SmpResult UNKNOWN_PHY_TEST_FUNCTION =
      define(0x14, "UNKNOWN PHY TEST FUNCTION");
  public static final SmpResult PHY_TEST_FUNCTION_IN_PROGRESS =
      define(0x15, "PHY TEST FUNCTION IN PROGRESS");
  public static final SmpResult PHY_VACANT = define(0x16, "PHY VACANT");
  public static final SmpResult UNKNOWN_PHY_EVENT_SOURCE = define(0x17, "UNKNOWN PHY EVENT SOURCE");
  public static final SmpResult UNKNOWN_DESCRIPTOR_TYPE = define(0x18, "UNKNOWN DESCRIPTOR TYPE");
  public static final SmpResult UNKNOWN_PHY_FILTER = define(0x19, "UNKNOWN PHY FILTER");
  public static final SmpResult AFFILIATION_VIOLATION = define(0x1A, "AFFILIATION VIOLATION");
  public static final SmpResult SMP_ZONE_VIOLATION = define(0x20, "SMP ZONE VIOLATION");
  public static final SmpResult NO_MANAGEMENT_ACCESS_RIGHTS =
      define(0x21, "NO MANAGEMENT ACCESS RIGHTS");
  public static final SmpResult UNKNOWN_ENABLE_DISABLE_ZONING_VALUE =
      define(0x22, "UNKNOWN ENABLE DISABLE ZONING VALUE");
  public static final SmpResult ZONE_LOCK_VIOLATION = define(0x23, "ZONE LOCK VIOLATION");
  public static final SmpResult NOT_ACTIVATED = define(0x24, "NOT ACTIVATED");
  public static final SmpResult ZONE_GROUP_OUT_OF_RANGE = define(0x25, "ZONE GROUP OUT OF RANGE");
  public static final SmpResult NO_PHYSICAL_PRESENCE = define(0x26, "NO PHYSICAL PRESENCE");
  public static final SmpResult SAVING_NOT_SUPPORTED = define(0x27, "SAVING NOT SUPPORTED");
  public static final SmpResult SOURCE_ZONE_GROUP_DOES_NOT_EXIST =
      define(0x28, "SOURCE ZONE GROUP DOES NOT EXIST");

  /**
   * From a proposal that assigns no code; this is the one used unless an expander is given another.
   */
  public static final SmpResult PHY_BUSY = define(0x1B, "PHY BUSY");

  static {
    Arrays.setAll(
        BY_CODE, code -> BY_CODE[code] != null ? BY_CODE[code] : new SmpResult(code, RESERVED));
  }

  private final int code;
  private final String name;

  private SmpResult(int code, String name) {
    this.code = code;
    this.name = name;
  }

  /** The instance for a code from 00h to FFh. */
  public static SmpResult of(int code) {
    checkArgument(
        code >= 0 && code < BY_CODE.length, "an SMP result code is one byte, not %s", code);
    return BY_CODE[code];
  }

  public int code() {
    return code;
  }

  /** Whether SAS-2 defines this result. */
  public boolean isStandard() {
    return !name.equals(RESERVED) && this != PHY_BUSY;
  }

  /** The name and the code, such as {@code PHY VACANT (16h)}. */
  @Override
  public String toString() {
    return name + " (" + Formats.hex(2).apply(code) + ")";
  }

  private static SmpResult define(int code, String name) {
    BY_CODE[code] = new SmpResult(code, name);
    return BY_CODE[code];
  }
}
