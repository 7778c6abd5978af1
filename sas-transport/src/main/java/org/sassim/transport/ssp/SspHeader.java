package org.sassim.transport.ssp;

import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Formats;
import org.sassim.link.layout.Layout;

/** The header of every SSP frame (table 163). The information unit follows it. */
public final class SspHeader {
  public static final int LENGTH = 24;
  public static final int MAX_INFORMATION_UNIT = 1_024;

  /** The target port transfer tag of a frame that answers no XFER_RDY. */
  public static final int NO_TRANSFER_TAG = 0xFFFF;

  public static final Layout LAYOUT = new Layout("SSP frame header", LENGTH);
  public static final Field FRAME_TYPE =
      LAYOUT.oneByte("FRAME TYPE", 0, Formats.names(FrameType.values(), FrameType::code));
  public static final Field HASHED_DESTINATION =
      LAYOUT.bytes("HASHED DESTINATION SAS ADDRESS", 1, 3, Formats.hex(6));
  public static final Field HASHED_SOURCE =
      LAYOUT.bytes("HASHED SOURCE SAS ADDRESS", 5, 7, Formats.hex(6));
  public static final Field TLR_CONTROL = LAYOUT.bits("TLR CONTROL", 10, 4, 3);
  public static final Flag RETRY_DATA_FRAMES = LAYOUT.bit("RETRY DATA FRAMES", 10, 2);
  public static final Flag RETRANSMIT = LAYOUT.bit("RETRANSMIT", 10, 1);
  public static final Flag CHANGING_DATA_POINTER = LAYOUT.bit("CHANGING DATA POINTER", 10, 0);
  public static final Field FILL_BYTES = LAYOUT.bits("NUMBER OF FILL BYTES", 11, 1, 0);
  public static final Field TAG = LAYOUT.bytes("INITIATOR PORT TRANSFER TAG", 16, 17);
  public static final Field TRANSFER_TAG =
      LAYOUT.bytes("TARGET PORT TRANSFER TAG", 18, 19, Formats.hex(4));
  public static final Field DATA_OFFSET = LAYOUT.bytes("DATA OFFSET", 20, 23);

  private SspHeader() {}

  /** The size of the information unit in a frame of {@code length} bytes without its CRC. */
  public static int informationUnitLength(byte[] frame, int length) {
    return Math.max(0, length - LENGTH - FILL_BYTES.get(frame));
  }

  /** How many fill bytes follow an information unit of this size. */
  public static int fillBytesAfter(int unitLength) {
    return -unitLength & (Integer.BYTES - 1);
  }
}
