package org.sassim.link.frame;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** What IDENTIFY and OPEN address frames share (table 130). */
public final class AddressFrames {
  /** The length without the CRC. */
  public static final int BYTES = 28;

  /** The data dwords between SOAF and EOAF. */
  public static final int DWORDS = 8;

  static final int IDENTIFY = 0;
  static final int OPEN = 1;

  public static final Layout HEADER = new Layout("address frame", BYTES);
  static final Field TYPE =
      HEADER.bits("ADDRESS FRAME TYPE", 0, 3, 0, Formats.names("IDENTIFY", "OPEN"));

  private AddressFrames() {}

  public static boolean isIdentify(byte[] frame) {
    return TYPE.get(frame) == IDENTIFY;
  }

  public static boolean isOpen(byte[] frame) {
    return TYPE.get(frame) == OPEN;
  }
}
