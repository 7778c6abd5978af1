package org.sassim.smp.layout;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Bytes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.LongFunction;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** REPORT ZONE PERMISSION TABLE (10.4.3.7) and CONFIGURE ZONE PERMISSION TABLE (10.4.3.26). */
public final class ZonePermissions {
  private static final LongFunction<String> WIDTHS = Formats.names("128", "256");
  private static final Layout ROW_OF_128 = row(128);
  private static final Layout ROW_OF_256 = row(256);

  private static final Layout REPORT_REQUEST = new Layout("REPORT ZONE PERMISSION TABLE", 8);
  public static final Field REQUESTED_TYPE =
      REPORT_REQUEST.bits("REPORT TYPE", 4, 1, 0, ZoneManagement.REPORT_TYPES);

  /** In both requests. */
  public static final Field STARTING_SOURCE_ZONE_GROUP =
      REPORT_REQUEST.oneByte("STARTING SOURCE ZONE GROUP", 6);

  public static final Field MAXIMUM_DESCRIPTORS =
      REPORT_REQUEST.oneByte("MAXIMUM NUMBER OF ZONE PERMISSION DESCRIPTORS", 7);

  private static final Layout REPORT_RESPONSE =
      SmpFrame.layout(REPORT_REQUEST.name(), 16, SmpFrame.EXPANDER_CHANGE_COUNT);
  public static final Flag ZONE_LOCKED = REPORT_RESPONSE.bit("ZONE LOCKED", 6, 7);
  public static final Field REPORTED_TYPE =
      REPORT_RESPONSE.bits("REPORT TYPE", 6, 1, 0, ZoneManagement.REPORT_TYPES);
  public static final Field REPORTED_ZONE_GROUPS =
      REPORT_RESPONSE.bits("NUMBER OF ZONE GROUPS", 7, 7, 6, WIDTHS);
  private static final Field REPORTED_LENGTH =
      REPORT_RESPONSE.oneByte("ZONE PERMISSION DESCRIPTOR LENGTH", 13);
  public static final Field FIRST_REPORTED_GROUP =
      REPORT_RESPONSE.oneByte("STARTING SOURCE ZONE GROUP", 14);
  private static final Field REPORTED_COUNT =
      REPORT_RESPONSE.oneByte("NUMBER OF ZONE PERMISSION DESCRIPTORS", 15);

  private static final Layout CONFIGURE_REQUEST =
      SmpFrame.layout(
          "CONFIGURE ZONE PERMISSION TABLE",
          16,
          SmpFrame.EXPECTED_EXPANDER_CHANGE_COUNT,
          STARTING_SOURCE_ZONE_GROUP);
  public static final Field CONFIGURED_COUNT =
      CONFIGURE_REQUEST.oneByte("NUMBER OF ZONE PERMISSION CONFIGURATION DESCRIPTORS", 7);
  public static final Field CONFIGURED_ZONE_GROUPS =
      CONFIGURE_REQUEST.bits("NUMBER OF ZONE GROUPS", 8, 7, 6, WIDTHS);
  public static final Field SAVE =
      CONFIGURE_REQUEST.bits("SAVE", 8, 1, 0, ZoneManagement.SAVE_CODES);
  public static final Field CONFIGURED_LENGTH =
      CONFIGURE_REQUEST.oneByte("ZONE PERMISSION CONFIGURATION DESCRIPTOR LENGTH", 9);

  public static final FunctionFormat REPORT_FORMAT =
      new FunctionFormat(0x04, REPORT_REQUEST, REPORT_RESPONSE)
          .withResponseListChosenBy(ZonePermissions::reportedRows);
  public static final FunctionFormat CONFIGURE_FORMAT =
      new FunctionFormat(0x8B, CONFIGURE_REQUEST)
          .withRequestListChosenBy(ZonePermissions::configuredRows);

  private ZonePermissions() {}

  /** The NUMBER OF ZONE GROUPS field for 128 or 256 groups (table 249). */
  public static int codeOf(int zoneGroups) {
    checkArgument(
        zoneGroups == 128 || zoneGroups == 256,
        "there are 128 or 256 zone groups, not %s",
        zoneGroups);
    return zoneGroups / 256;
  }

  /** The rows of a report; empty if its NUMBER OF ZONE GROUPS is reserved. */
  public static Optional<DescriptorList> reportedRows(byte[] response) {
    return rowFor(REPORTED_ZONE_GROUPS.getOrZero(response))
        .map(row -> new DescriptorList(REPORT_RESPONSE, REPORTED_COUNT, REPORTED_LENGTH, row));
  }

  /** The rows of a configuration; empty if its NUMBER OF ZONE GROUPS is reserved. */
  public static Optional<DescriptorList> configuredRows(byte[] request) {
    return rowFor(CONFIGURED_ZONE_GROUPS.getOrZero(request))
        .map(
            row -> new DescriptorList(CONFIGURE_REQUEST, CONFIGURED_COUNT, CONFIGURED_LENGTH, row));
  }

  /** The destination zone groups of a row, whose last bit is group 0. */
  public static BitSet decodeRow(byte[] row) {
    byte[] lowestFirst = row.clone();
    Bytes.reverse(lowestFirst);
    return BitSet.valueOf(lowestFirst);
  }

  /** A row of a list, without the destinations that lie beyond its width. */
  public static byte[] encodeRow(DescriptorList list, BitSet destinations) {
    byte[] row = Arrays.copyOf(destinations.toByteArray(), list.descriptor().length());
    Bytes.reverse(row);
    return row;
  }

  private static Optional<Layout> rowFor(int code) {
    return switch (code) {
      case 0 -> Optional.of(ROW_OF_128);
      case 1 -> Optional.of(ROW_OF_256);
      default -> Optional.empty();
    };
  }

  private static Layout row(int zoneGroups) {
    Layout row = new Layout("row", zoneGroups / Byte.SIZE);
    row.byteString("ZP", 0, row.length() - 1);
    return row;
  }
}
