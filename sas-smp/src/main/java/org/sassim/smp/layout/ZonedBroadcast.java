package org.sassim.smp.layout;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** ZONED BROADCAST (10.4.3.20). */
public final class ZonedBroadcast {
  private static final Layout REQUEST = new Layout("ZONED BROADCAST", 8);
  public static final Field BROADCAST_TYPE =
      REQUEST.bits("BROADCAST TYPE", 6, 3, 0, ReportBroadcast.TYPE_NAMES);

  public static final Layout DESCRIPTOR = new Layout("source", 1);
  public static final Field SOURCE_ZONE_GROUP =
      DESCRIPTOR.oneByte("BROADCAST SOURCE ZONE GROUP", 0);

  public static final DescriptorList LIST =
      new DescriptorList(
          REQUEST, REQUEST.oneByte("NUMBER OF BROADCAST SOURCE ZONE GROUPS", 7), null, DESCRIPTOR);

  public static final FunctionFormat FORMAT =
      new FunctionFormat(0x85, REQUEST).withRequestList(LIST);

  private ZonedBroadcast() {}
}
