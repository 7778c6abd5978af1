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

  /** The function was performed, or what it starts has been set going. */
  public static final SmpResult SMP_FUNCTION_ACCEPTED = define(0x00, "SMP FUNCTION ACCEPTED");

  /** The device does not have the function. */
  public static final SmpResult UNKNOWN_SMP_FUNCTION = define(0x01, "UNKNOWN SMP FUNCTION");

  /** A failure that no other result describes. */
  public static final SmpResult SMP_FUNCTION_FAILED = define(0x02, "SMP FUNCTION FAILED");

  /** The size of the request does not match its REQUEST LENGTH. */
  public static final SmpResult INVALID_REQUEST_FRAME_LENGTH =
      define(0x03, "INVALID REQUEST FRAME LENGTH");

  /** The expander change count is no longer the expected one. */
  public static final SmpResult INVALID_EXPANDER_CHANGE_COUNT =
      define(0x04, "INVALID EXPANDER CHANGE COUNT");

  /** The expander is activating or saving zoning values. */
  public static final SmpResult BUSY = define(0x05, "BUSY");

  /** The request ends before the descriptors that it announces. */
  public static final SmpResult INCOMPLETE_DESCRIPTOR_LIST =
      define(0x06, "INCOMPLETE DESCRIPTOR LIST");

  /** The phy identifier is not below the number of phys. */
  public static final SmpResult PHY_DOES_NOT_EXIST = define(0x10, "PHY DOES NOT EXIST");

  /** The phy is not table-routed, or has no such route index. */
  public static final SmpResult INDEX_DOES_NOT_EXIST = define(0x11, "INDEX DOES NOT EXIST");

  /** The phy lacks the STP/SATA bridge or the port selector support that the request needs. */
  public static final SmpResult PHY_DOES_NOT_SUPPORT_SATA =
      define(0x12, "PHY DOES NOT SUPPORT SATA");

  /** PHY CONTROL does not have the operation. */
  public static final SmpResult UNKNOWN_PHY_OPERATION = define(0x13, "UNKNOWN PHY OPERATION");

  /** The phy does not have the test function. */
  public static final SmpResult UNKNOWN_PHY_TEST_FUNCTION =
      define(0x14, "UNKNOWN PHY TEST FUNCTION");

  /** The phy is already transmitting a test pattern. */
  public static final SmpResult PHY_TEST_FUNCTION_IN_PROGRESS =
      define(0x15, "PHY TEST FUNCTION IN PROGRESS");

  /** The phy has no hardware, or zoning hides it from the requester. */
  public static final SmpResult PHY_VACANT = define(0x16, "PHY VACANT");

  /** The phy cannot monitor one of the sources. */
  public static final SmpResult UNKNOWN_PHY_EVENT_SOURCE = define(0x17, "UNKNOWN PHY EVENT SOURCE");

  /** DISCOVER LIST does not have the descriptor format. */
  public static final SmpResult UNKNOWN_DESCRIPTOR_TYPE = define(0x18, "UNKNOWN DESCRIPTOR TYPE");

  /** DISCOVER LIST does not have the filter. */
  public static final SmpResult UNKNOWN_PHY_FILTER = define(0x19, "UNKNOWN PHY FILTER");

  /** The operation needs an affiliation that the requester does not hold. */
  public static final SmpResult AFFILIATION_VIOLATION = define(0x1A, "AFFILIATION VIOLATION");

  /** The requester's zone group may not use the function. */
  public static final SmpResult SMP_ZONE_VIOLATION = define(0x20, "SMP ZONE VIOLATION");

  /** Neither password, physical presence nor zone group lets the requester manage zoning. */
  public static final SmpResult NO_MANAGEMENT_ACCESS_RIGHTS =
      define(0x21, "NO MANAGEMENT ACCESS RIGHTS");

  /** ENABLE DISABLE ZONING was given a reserved value. */
  public static final SmpResult UNKNOWN_ENABLE_DISABLE_ZONING_VALUE =
      define(0x22, "UNKNOWN ENABLE DISABLE ZONING VALUE");

  /** The requester does not hold the zone lock. */
  public static final SmpResult ZONE_LOCK_VIOLATION = define(0x23, "ZONE LOCK VIOLATION");

  /** ZONE UNLOCK required an activate step that has not taken place. */
  public static final SmpResult NOT_ACTIVATED = define(0x24, "NOT ACTIVATED");

  /** The expander does not have so many zone groups. */
  public static final SmpResult ZONE_GROUP_OUT_OF_RANGE = define(0x25, "ZONE GROUP OUT OF RANGE");

  /** The password can be disabled only under physical presence. */
  public static final SmpResult NO_PHYSICAL_PRESENCE = define(0x26, "NO PHYSICAL PRESENCE");

  /** The expander cannot save these values. */
  public static final SmpResult SAVING_NOT_SUPPORTED = define(0x27, "SAVING NOT SUPPORTED");

  /** The zone permission table has no such row. */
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

  /** The value of the FUNCTION RESULT field. */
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
