package org.sassim.testkit.conformance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sassim.domain.Device;
import org.sassim.domain.TraceFilter;
import org.sassim.phy.trace.TraceEvent;
import org.sassim.phy.trace.WireFrame;
import org.sassim.transport.frame.SspFrame;

/**
 * An SSP frame without its CRC, written and read by the offsets of 9.2.1 and 9.2.2. The devices
 * under test may use the library's layouts, so their judge does not. Immutable.
 */
final class LabFrame {
  static final int DATA = 0x01;
  static final int XFER_RDY = 0x05;
  static final int COMMAND = 0x06;
  static final int RESPONSE = 0x07;
  static final int TASK = 0x16;
  static final int RESERVED_TYPE = 0x02;

  // The header (table 163)
  static final int RETRY_BITS = 10;
  static final int FILL_BYTES = 11;
  static final int TAG = 16;
  static final int TRANSFER_TAG = 18;
  static final int DATA_OFFSET = 20;
  static final int UNIT = 24;

  // In the byte of RETRY_BITS
  static final int TLR_CONTROL = 0x18;
  static final int TLR_ENABLE = 0x08;
  static final int TLR_DISABLE = 0x10;
  static final int RETRY_DATA_FRAMES = 0x04;
  static final int RETRANSMIT = 0x02;
  static final int CHANGING_DATA_POINTER = 0x01;

  // The information units (tables 165, 167, 169 and 171)
  static final int LUN = UNIT;
  static final int ADDITIONAL_CDB_LENGTH = UNIT + 11;
  static final int CDB = UNIT + 12;
  static final int FUNCTION = UNIT + 10;
  static final int TAG_TO_MANAGE = UNIT + 12;
  static final int REQUESTED_OFFSET = UNIT;
  static final int WRITE_DATA_LENGTH = UNIT + 4;
  static final int DATAPRES = UNIT + 10;
  static final int STATUS = UNIT + 11;
  static final int SENSE_DATA_LENGTH = UNIT + 16;
  static final int RESPONSE_DATA_LENGTH = UNIT + 20;
  static final int SENSE_DATA = UNIT + 24;
  static final int RESPONSE_CODE = UNIT + 27;

  // Task management functions (table 168)
  static final int ABORT_TASK = 0x01;
  static final int ABORT_TASK_SET = 0x02;
  static final int CLEAR_TASK_SET = 0x04;
  static final int LOGICAL_UNIT_RESET = 0x08;
  static final int I_T_NEXUS_RESET = 0x10;
  static final int RESERVED_FUNCTION = 0x20;
  static final int QUERY_TASK = 0x80;
  static final int QUERY_TASK_SET = 0x81;
  static final int QUERY_ASYNCHRONOUS_EVENT = 0x82;

  static final int MOST_DATA = 1024;

  private static final int REQUEST_UNIT_LENGTH = 28;

  private final byte[] bytes;

  LabFrame(byte[] bytes) {
    this.bytes = bytes;
  }

  /** A frame with tag zero, no transfer tag, and hashed addresses that the port fills in. */
  static LabFrame of(int type, byte[] unit) {
    int fill = -unit.length & 3;
    byte[] bytes = new byte[UNIT + unit.length + fill];
    System.arraycopy(unit, 0, bytes, UNIT, unit.length);
    return new LabFrame(bytes)
        .with(0, 1, type)
        .with(FILL_BYTES, 1, fill)
        .with(TRANSFER_TAG, 2, 0xFFFF);
  }

  static LabFrame command(int... cdb) {
    byte[] unit = new byte[REQUEST_UNIT_LENGTH];
    for (int index = 0; index < cdb.length; index++) {
      unit[CDB - UNIT + index] = (byte) cdb[index];
    }
    return of(COMMAND, unit);
  }

  static LabFrame task(int function, int tagToManage) {
    return of(TASK, new byte[REQUEST_UNIT_LENGTH])
        .with(FUNCTION, 1, function)
        .with(TAG_TO_MANAGE, 2, tagToManage);
  }

  /** Keeps the SSP frames that a device transmits from now on, in a list that grows. */
  static List<LabFrame> transmittedBy(Device device) {
    List<LabFrame> frames = new ArrayList<>();
    device
        .domain()
        .watch(
            TraceFilter.WIRE.kinds(TraceEvent.Kind.TRANSMITTED).at(device),
            event ->
                event
                    .frame()
                    .filter(frame -> frame.kind() == WireFrame.Kind.SSP && frame.isWhole())
                    .ifPresent(
                        frame ->
                            frames.add(
                                new LabFrame(
                                    Arrays.copyOf(
                                        frame.bytes(), frame.length() - Integer.BYTES)))));
    return frames;
  }

  LabFrame with(int offset, int size, int value) {
    byte[] copy = bytes.clone();
    for (int index = 0; index < size; index++) {
      copy[offset + index] = (byte) (value >> (Byte.SIZE * (size - 1 - index)));
    }
    return new LabFrame(copy);
  }

  LabFrame withTag(int tag) {
    return with(TAG, 2, tag);
  }

  LabFrame withRetryBits(int bits) {
    return with(RETRY_BITS, 1, bits);
  }

  /** For a logical unit that a disk is unlikely to have. */
  LabFrame toUnknownUnit() {
    return with(LUN, 2, 0x7FFE);
  }

  LabFrame cutTo(int unitLength) {
    return new LabFrame(Arrays.copyOf(bytes, UNIT + unitLength));
  }

  /** A field of up to four bytes. What lies beyond the frame reads as zero. */
  int get(int offset, int size) {
    int value = 0;
    for (int index = offset; index < offset + size; index++) {
      value = (value << Byte.SIZE) | (index < bytes.length ? bytes[index] & 0xFF : 0);
    }
    return value;
  }

  boolean is(int type) {
    return get(0, 1) == type;
  }

  boolean has(int retryBit) {
    return (get(RETRY_BITS, 1) & retryBit) != 0;
  }

  int tag() {
    return get(TAG, 2);
  }

  /** The information unit, without fill bytes. */
  byte[] unit() {
    return Arrays.copyOfRange(bytes, UNIT, Math.max(UNIT, bytes.length - (get(FILL_BYTES, 1) & 3)));
  }

  SspFrame toSend() {
    return SspFrame.of(bytes);
  }

  @Override
  public String toString() {
    return toSend().toString();
  }
}
