package org.sassim.smp.layout;

import java.time.Duration;
import java.util.function.LongFunction;
import org.sassim.link.layout.ByteString;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/**
 * ENABLE DISABLE ZONING (10.4.3.19), and the functions of the lock and its password (10.4.3.21 to
 * 10.4.3.24).
 */
public final class ZoneManagement {
  // ENABLE DISABLE ZONING (table 305).
  public static final int NO_CHANGE = 0;
  public static final int ENABLE = 1;
  public static final int DISABLE = 2;

  static final LongFunction<String> REPORT_TYPES =
      Formats.names("CURRENT", "SHADOW", "SAVED", "DEFAULT");
  static final LongFunction<String> SAVE_CODES =
      Formats.names("NO", "ONLY", "IF_SUPPORTED", "ALSO");

  private static final Layout ENABLE_REQUEST =
      SmpFrame.layout("ENABLE DISABLE ZONING", 12, SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT);

  /** Also in CONFIGURE ZONE MANAGER PASSWORD and CONFIGURE ZONE PHY INFORMATION. */
  public static final Field SAVE = ENABLE_REQUEST.bits("SAVE", 6, 1, 0, SAVE_CODES);

  public static final Field ENABLE_DISABLE_ZONING =
      ENABLE_REQUEST.bits(
          "ENABLE DISABLE ZONING", 8, 1, 0, Formats.names("NO_CHANGE", "ENABLE", "DISABLE"));
  public static final FunctionFormat ENABLE_FORMAT = new FunctionFormat(0x81, ENABLE_REQUEST);

  private static final Layout LOCK_REQUEST =
      SmpFrame.layout("ZONE LOCK", 40, SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT);

  /** In the same place in every frame that has it. */
  public static final ByteString PASSWORD = LOCK_REQUEST.byteString("ZONE MANAGER PASSWORD", 8, 39);

  public static final TimeField INACTIVITY_TIME_LIMIT =
      new TimeField(
          LOCK_REQUEST.bytes("ZONE LOCK INACTIVITY TIME LIMIT", 6, 7), Duration.ofMillis(100));
  private static final Layout LOCK_RESPONSE = new Layout(LOCK_REQUEST.name(), 16);
  public static final Field ACTIVE_ZONE_MANAGER_SAS_ADDRESS =
      LOCK_RESPONSE.address("ACTIVE ZONE MANAGER SAS ADDRESS", 8);
  public static final FunctionFormat LOCK_FORMAT =
      new FunctionFormat(0x86, LOCK_REQUEST, LOCK_RESPONSE);

  public static final FunctionFormat ACTIVATE_FORMAT =
      new FunctionFormat(
          0x87, SmpFrame.layout("ZONE ACTIVATE", 8, SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT));

  private static final Layout UNLOCK_REQUEST = new Layout("ZONE UNLOCK", 8);
  public static final Flag ACTIVATE_REQUIRED = UNLOCK_REQUEST.bit("ACTIVATE REQUIRED", 6, 0);
  public static final FunctionFormat UNLOCK_FORMAT = new FunctionFormat(0x88, UNLOCK_REQUEST);

  private static final Layout PASSWORD_REQUEST =
      SmpFrame.layout(
          "CONFIGURE ZONE MANAGER PASSWORD",
          72,
          SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT,
          SAVE,
          PASSWORD);
  public static final ByteString NEW_PASSWORD =
      PASSWORD_REQUEST.byteString("NEW ZONE MANAGER PASSWORD", 40, 71);
  public static final FunctionFormat PASSWORD_FORMAT = new FunctionFormat(0x89, PASSWORD_REQUEST);

  private ZoneManagement() {}
}
