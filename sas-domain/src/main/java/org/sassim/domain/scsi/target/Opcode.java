package org.sassim.domain.scsi.target;

/** The operation codes that the library's logical units know (SPC-4, SBC-3). */
public final class Opcode {
  public static final int TEST_UNIT_READY = 0x00;
  public static final int REQUEST_SENSE = 0x03;
  public static final int READ_6 = 0x08;
  public static final int WRITE_6 = 0x0A;
  public static final int INQUIRY = 0x12;
  public static final int MODE_SELECT_6 = 0x15;
  public static final int MODE_SENSE_6 = 0x1A;
  public static final int START_STOP_UNIT = 0x1B;
  public static final int RECEIVE_DIAGNOSTIC_RESULTS = 0x1C;
  public static final int SEND_DIAGNOSTIC = 0x1D;
  public static final int READ_CAPACITY_10 = 0x25;
  public static final int READ_10 = 0x28;
  public static final int WRITE_10 = 0x2A;
  public static final int SYNCHRONIZE_CACHE_10 = 0x35;
  public static final int LOG_SELECT = 0x4C;
  public static final int LOG_SENSE = 0x4D;
  public static final int MODE_SELECT_10 = 0x55;
  public static final int MODE_SENSE_10 = 0x5A;
  public static final int READ_16 = 0x88;
  public static final int WRITE_16 = 0x8A;
  public static final int SYNCHRONIZE_CACHE_16 = 0x91;
  public static final int SERVICE_ACTION_IN_16 = 0x9E;
  public static final int REPORT_LUNS = 0xA0;

  /** What {@link #controlByte} returns for a vendor specific or reserved group. */
  static final int NO_CONTROL_BYTE = -1;

  private static final int VARIABLE_LENGTH = 0x7F;
  private static final int GROUP_SHIFT = 5;

  /** Where the CONTROL byte is, which the group of the operation code decides. */
  static int controlByte(int operationCode) {
    return switch (operationCode >> GROUP_SHIFT) {
      case 0 -> 5;
      case 1, 2 -> 9;
      case 4 -> 15;
      case 5 -> 11;
      default -> operationCode == VARIABLE_LENGTH ? 1 : NO_CONTROL_BYTE;
    };
  }

  private Opcode() {}
}
