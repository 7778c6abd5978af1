package org.sassim.transport.ssp;

import org.jspecify.annotations.Nullable;

/** The FRAME TYPE field of an SSP frame (table 164). */
public enum FrameType {
  DATA(0x01),
  XFER_RDY(0x05),
  COMMAND(0x06),
  RESPONSE(0x07),
  TASK(0x16);

  private final int code;

  FrameType(int code) {
    this.code = code;
  }

  /** Null for a reserved or vendor specific code. Every frame passes here, hence no Optional. */
  public static @Nullable FrameType ofCode(int code) {
    return switch (code) {
      case 0x01 -> DATA;
      case 0x05 -> XFER_RDY;
      case 0x06 -> COMMAND;
      case 0x07 -> RESPONSE;
      case 0x16 -> TASK;
      default -> null;
    };
  }

  public int code() {
    return code;
  }
}
