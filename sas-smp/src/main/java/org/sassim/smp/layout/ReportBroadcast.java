package org.sassim.smp.layout;

import java.util.function.LongFunction;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** REPORT BROADCAST (10.4.3.9). The list starts at byte 12, as in the published standard. */
public final class ReportBroadcast {
  /** The PHY IDENTIFIER of a Broadcast that no particular phy caused. */
  public static final int NO_PHY = 0xFF;

  /** The BROADCAST REASON of a Broadcast that was received and not originated. */
  public static final int RECEIVED = 0xF;

  static final LongFunction<String> TYPE_NAMES =
      Formats.names(
          "CHANGE",
          "RESERVED_CHANGE_0",
          "RESERVED_CHANGE_1",
          "SES",
          "EXPANDER",
          "ASYNCHRONOUS_EVENT",
          "RESERVED_3",
          "RESERVED_4",
          "ZONE_ACTIVATE");

  private static final Layout REQUEST = new Layout("REPORT BROADCAST", 8);
  public static final Field REQUESTED_TYPE = REQUEST.bits("BROADCAST TYPE", 4, 3, 0, TYPE_NAMES);

  private static final Layout RESPONSE =
      SmpFrame.layout(REQUEST.name(), 12, SmpFrame.EXPANDER_CHANGE_COUNT);
  public static final Field REPORTED_TYPE = RESPONSE.bits("BROADCAST TYPE", 6, 3, 0, TYPE_NAMES);

  public static final Layout DESCRIPTOR = new Layout("broadcast", 8);
  public static final Field BROADCAST_TYPE = DESCRIPTOR.bits("BROADCAST TYPE", 0, 3, 0, TYPE_NAMES);
  public static final Field PHY_IDENTIFIER = DESCRIPTOR.oneByte("PHY IDENTIFIER", 1);
  public static final Field BROADCAST_REASON = DESCRIPTOR.bits("BROADCAST REASON", 2, 3, 0);
  public static final Field BROADCAST_COUNT = DESCRIPTOR.bytes("BROADCAST COUNT", 4, 5);

  public static final DescriptorList LIST =
      new DescriptorList(
          RESPONSE,
          RESPONSE.oneByte("NUMBER OF BROADCAST DESCRIPTORS", 11),
          RESPONSE.oneByte("BROADCAST DESCRIPTOR LENGTH", 10),
          DESCRIPTOR);
  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x06, REQUEST, RESPONSE).withResponseList(LIST);

  private ReportBroadcast() {}
}
