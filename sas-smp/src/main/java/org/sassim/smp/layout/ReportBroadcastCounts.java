package org.sassim.smp.layout;

import java.util.Optional;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** REPORT BROADCAST COUNTS, from a proposal that assigns it no function code. */
public final class ReportBroadcastCounts {
  private static final Layout REQUEST =
      SmpFrame.layout("REPORT BROADCAST COUNTS", 12, SmpFrame.PHY_IDENTIFIER);
  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 32, SmpFrame.PHY_IDENTIFIER);

  private static final Counter RESERVED_CHANGE_0 = counter("CHANGE RESERVED 0", 0);
  private static final Counter RESERVED_CHANGE_1 = counter("CHANGE RESERVED 1", 1);
  private static final Counter SES = counter("SES", 2);
  private static final Counter ASYNCHRONOUS_EVENT = counter("SCSI ASYNCHRONOUS EVENT", 3);

  // Position 4 is for Broadcast (Reserved 2), which SAS-2 made Broadcast (Expander).
  private static final Counter EXPANDER = counter("RESERVED 2", 4);
  private static final Counter RESERVED_3 = counter("RESERVED 3", 5);
  private static final Counter RESERVED_4 = counter("RESERVED 4", 6);

  /** The last code that table 242 reserves for phy-based input functions. */
  public static final FunctionFormat FORMAT = withCode(0x1F);

  private ReportBroadcastCounts() {}

  /** A count of one type of Broadcast, and the bit that says whether it is kept. */
  public record Counter(Flag valid, Field count) {}

  public static FunctionFormat withCode(int code) {
    // The proposal predates ALLOCATED RESPONSE LENGTH, and leaves that byte zero.
    return new FunctionFormat(code, REQUEST, RESPONSE).withWholeResponseByDefault();
  }

  /** The counter for a BROADCAST TYPE (table 308); Change and Zone Activate have none. */
  public static Optional<Counter> counterOf(int broadcastType) {
    return Optional.ofNullable(
        switch (broadcastType) {
          case 1 -> RESERVED_CHANGE_0;
          case 2 -> RESERVED_CHANGE_1;
          case 3 -> SES;
          case 4 -> EXPANDER;
          case 5 -> ASYNCHRONOUS_EVENT;
          case 6 -> RESERVED_3;
          case 7 -> RESERVED_4;
          default -> null;
        });
  }

  private static Counter counter(String type, int position) {
    String name = "BROADCAST " + type + " COUNT";
    return new Counter(
        RESPONSE.bit(name + " VALID", 12, position), RESPONSE.oneByte(name, 16 + position));
  }
}
