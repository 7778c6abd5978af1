package org.sassim.transport.ssp;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Layout;

/** The information unit of an XFER_RDY frame (table 169). */
public final class XferRdyUnit {
  public static final Layout LAYOUT = new Layout("XFER_RDY", 12);
  public static final Field REQUESTED_OFFSET = LAYOUT.bytes("REQUESTED OFFSET", 0, 3);
  public static final Field WRITE_DATA_LENGTH = LAYOUT.bytes("WRITE DATA LENGTH", 4, 7);

  private XferRdyUnit() {}
}
