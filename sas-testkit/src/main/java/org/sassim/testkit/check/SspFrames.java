package org.sassim.testkit.check;

import org.jspecify.annotations.Nullable;
import org.sassim.phy.trace.WireFrame;

/** The fields of an SSP frame of legal length (9.2.1, 9.2.2), and what can be wrong with them. */
final class SspFrames {
  // Table 164.
  static final int DATA = 0x01;
  static final int XFER_RDY = 0x05;
  static final int COMMAND = 0x06;
  static final int RESPONSE = 0x07;
  static final int TASK = 0x16;
  static final int FIRST_VENDOR_TYPE = 0xF0;

  // Table 168.
  static final int ABORT_TASK = 0x01;
  static final int ABORT_TASK_SET = 0x02;
  static final int CLEAR_TASK_SET = 0x04;
  static final int LOGICAL_UNIT_RESET = 0x08;
  static final int I_T_NEXUS_RESET = 0x10;
  static final int QUERY_TASK = 0x80;
  static final int QUERY_TASK_SET = 0x81;

  // Table 174.
  static final int FUNCTION_COMPLETE = 0x00;
  static final int INCORRECT_LOGICAL_UNIT_NUMBER = 0x09;
  static final int OVERLAPPED_TAG_ATTEMPTED = 0x0A;

  /** In place of a field that a frame lacks. */
  static final int NONE = -1;

  static final int NO_TRANSFER_TAG = 0xFFFF;

  private static final int UNIT = 24;
  private static final int REQUEST_BYTES = 28;
  private static final int XFER_RDY_BYTES = 12;
  private static final int RESPONSE_BYTES = 24;
  private static final int RESPONSE_DATA_BYTES = 4;

  // Table 172.
  private static final int NO_DATA = 0;
  private static final int RESPONSE_DATA = 1;
  private static final int SENSE_DATA = 2;

  // The bits of byte 10.
  private static final int TLR_CONTROL = 0x18;
  private static final int RETRY_DATA_FRAMES = 0x04;
  private static final int RETRANSMIT = 0x02;
  private static final int CHANGING_DATA_POINTER = 0x01;

  private static final int RETRIES_DISABLED = 0x10;

  private SspFrames() {}

  static int type(WireFrame frame) {
    return frame.byteAt(0);
  }

  static int tag(WireFrame frame) {
    return (int) Frames.number(frame, 16, 2);
  }

  static int transferTag(WireFrame frame) {
    return (int) Frames.number(frame, 18, 2);
  }

  static long dataOffset(WireFrame frame) {
    return Frames.number(frame, 20, 4);
  }

  static boolean isRetransmission(WireFrame frame) {
    return (frame.byteAt(10) & RETRANSMIT) != 0;
  }

  static boolean changesDataPointer(WireFrame data) {
    return (data.byteAt(10) & CHANGING_DATA_POINTER) != 0;
  }

  static boolean allowsRetries(WireFrame xferRdy) {
    return (xferRdy.byteAt(10) & RETRY_DATA_FRAMES) != 0;
  }

  static boolean forbidsRetries(WireFrame command) {
    return (command.byteAt(10) & TLR_CONTROL) == RETRIES_DISABLED;
  }

  /** The length of the information unit, without fill bytes. */
  static int unitLength(WireFrame frame) {
    return Frames.size(frame) - UNIT - fillBytes(frame);
  }

  static long logicalUnit(WireFrame request) {
    return inUnit(request, 0, Long.BYTES);
  }

  static boolean enablesFirstBurst(WireFrame command) {
    return (inUnit(command, 9, 1) & 0x80) != 0;
  }

  static int function(WireFrame task) {
    return (int) inUnit(task, 10, 1);
  }

  static int tagToManage(WireFrame task) {
    return (int) inUnit(task, 12, 2);
  }

  static long requestedOffset(WireFrame xferRdy) {
    return inUnit(xferRdy, 0, 4);
  }

  static long writeDataLength(WireFrame xferRdy) {
    return inUnit(xferRdy, 4, 4);
  }

  /** The RESPONSE CODE, or {@link #NONE}. */
  static int responseCode(WireFrame response) {
    return dataPresent(response) == RESPONSE_DATA
        ? (int) inUnit(response, RESPONSE_BYTES + 3, 1)
        : NONE;
  }

  /** The additional sense code of fixed or descriptor format sense data, or {@link #NONE}. */
  static int additionalSenseCode(WireFrame response) {
    if (dataPresent(response) != SENSE_DATA) {
      return NONE;
    }
    boolean descriptors = (inUnit(response, RESPONSE_BYTES, 1) & 0x7E) == 0x72;
    return (int) inUnit(response, RESPONSE_BYTES + (descriptors ? 2 : 12), 1);
  }

  /** What is wrong with the hashed addresses, as words that follow "sent" and the frame's name. */
  static @Nullable String hashFaultIn(WireFrame frame, PeerHistory peer) {
    long destination = Frames.number(frame, 1, 3);
    long source = Frames.number(frame, 5, 3);
    if (destination != peer.farHash()) {
      return "with the HASHED DESTINATION SAS ADDRESS %06Xh, not %06Xh"
          .formatted(destination, peer.farHash());
    }
    return source == peer.ownHash()
        ? null
        : "with the HASHED SOURCE SAS ADDRESS %06Xh, not %06Xh".formatted(source, peer.ownHash());
  }

  static boolean isOfTheOtherRole(WireFrame frame, boolean initiator) {
    int type = type(frame);
    return initiator ? type == XFER_RDY || type == RESPONSE : type == COMMAND || type == TASK;
  }

  /** What else is wrong with a frame in itself. */
  static @Nullable String faultIn(WireFrame frame) {
    int type = type(frame);
    int flagsOfType =
        switch (type) {
          case DATA -> CHANGING_DATA_POINTER;
          case XFER_RDY -> RETRY_DATA_FRAMES | RETRANSMIT;
          case COMMAND -> TLR_CONTROL;
          case RESPONSE, TASK -> RETRANSMIT;
          default -> NONE;
        };
    if (flagsOfType == NONE) {
      return type >= FIRST_VENDOR_TYPE
          ? null
          : "with the reserved FRAME TYPE %02Xh".formatted(type);
    } else if ((frame.byteAt(10) & ~flagsOfType) != 0) {
      return "with %02Xh in byte 10, where its type allows only %02Xh"
          .formatted(frame.byteAt(10), flagsOfType);
    } else if ((frame.byteAt(4) | Frames.number(frame, 8, 2) | Frames.number(frame, 12, 4)) != 0
        || frame.byteAt(11) != fillBytes(frame)) {
      return "with reserved bits set in its header";
    } else if (fillBytes(frame) != 0 && type != DATA && type != RESPONSE) {
      return "with fill bytes";
    }
    return switch (type) {
      case DATA -> unitLength(frame) > 0 ? null : "without data";
      case XFER_RDY -> xferRdyFault(frame);
      case RESPONSE -> responseFault(frame);
      case COMMAND -> requestFault(frame, REQUEST_BYTES + (inUnit(frame, 11, 1) & 0xFC));
      default -> requestFault(frame, REQUEST_BYTES);
    };
  }

  private static @Nullable String requestFault(WireFrame frame, long length) {
    return transferTag(frame) == NO_TRANSFER_TAG
        ? lengthFault(frame, length)
        : "with a TARGET PORT TRANSFER TAG other than FFFFh";
  }

  private static @Nullable String xferRdyFault(WireFrame frame) {
    return unitLength(frame) == XFER_RDY_BYTES && writeDataLength(frame) == 0
        ? "for no data"
        : lengthFault(frame, XFER_RDY_BYTES);
  }

  private static @Nullable String responseFault(WireFrame frame) {
    long senseLength = inUnit(frame, 16, 4);
    long dataLength = inUnit(frame, 20, 4);
    boolean agree =
        switch (dataPresent(frame)) {
          case NO_DATA -> senseLength == 0 && dataLength == 0;
          case RESPONSE_DATA ->
              senseLength == 0 && dataLength == RESPONSE_DATA_BYTES && inUnit(frame, 11, 1) == 0;
          case SENSE_DATA -> senseLength != 0 && dataLength == 0;
          default -> false;
        };
    return agree
        ? lengthFault(frame, RESPONSE_BYTES + senseLength + dataLength)
        : "whose STATUS, SENSE DATA LENGTH and RESPONSE DATA LENGTH do not fit its DATAPRES";
  }

  private static @Nullable String lengthFault(WireFrame frame, long length) {
    return unitLength(frame) == length
        ? null
        : "with an information unit of %s bytes, not %s".formatted(unitLength(frame), length);
  }

  private static int fillBytes(WireFrame frame) {
    return frame.byteAt(11) & 3;
  }

  private static int dataPresent(WireFrame response) {
    return (int) inUnit(response, 10, 1) & 3;
  }

  /** A field of the information unit; zero if the frame is too short for it. */
  private static long inUnit(WireFrame frame, int firstByte, int length) {
    return UNIT + firstByte + length <= Frames.size(frame)
        ? Frames.number(frame, UNIT + firstByte, length)
        : 0;
  }
}
