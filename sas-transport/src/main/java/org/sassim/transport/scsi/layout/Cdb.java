package org.sassim.transport.scsi.layout;

import java.util.Arrays;
import org.sassim.link.layout.Field;
import org.sassim.link.layout.Flag;
import org.sassim.link.layout.Layout;

/** What all command descriptor blocks have in common (SPC-4). */
public final class Cdb {
  /** The CDB field of a COMMAND frame, and the longest CDB whose length is fixed. */
  public static final int LONGEST_FIXED = 16;

  // The names of fields that many commands have, each in a place of its own.
  public static final String ALLOCATION_LENGTH = "ALLOCATION LENGTH";
  public static final String PARAMETER_LIST_LENGTH = "PARAMETER LIST LENGTH";
  public static final String LOGICAL_BLOCK_ADDRESS = "LOGICAL BLOCK ADDRESS";
  public static final String TRANSFER_LENGTH = "TRANSFER LENGTH";
  public static final String PAGE_CODE = "PAGE CODE";

  private static final Layout START = new Layout("CDB", 2);
  public static final Field OPERATION_CODE = START.oneByte("OPERATION CODE", 0);
  public static final Field SERVICE_ACTION = START.bits("SERVICE ACTION", 1, 4, 0);

  /** These take {@link #controlByte} as their base. LINK is obsolete. */
  private static final Layout CONTROL = new Layout("CONTROL byte", 1);

  public static final Flag NACA = CONTROL.bit("NACA", 0, 2);
  public static final Flag LINK = CONTROL.bit("LINK", 0, 0);

  private static final int NO_CONTROL_BYTE = -1;
  private static final int VARIABLE_LENGTH = 0x7F;
  private static final int GROUP_SHIFT = 5;

  private Cdb() {}

  /** The length that the group of an operation code gives; 16 for the groups that give none. */
  public static int lengthOf(int operationCode) {
    return switch (operationCode >> GROUP_SHIFT) {
      case 0 -> 6;
      case 1, 2 -> 10;
      case 5 -> 12;
      default -> LONGEST_FIXED;
    };
  }

  /** A copy with the zeros that a COMMAND frame adds to a short CDB. */
  public static byte[] padded(byte[] cdb) {
    return Arrays.copyOf(cdb, Math.max(cdb.length, LONGEST_FIXED));
  }

  /** Where the CONTROL byte is; negative in a vendor specific or reserved group. */
  public static int controlByte(int operationCode) {
    return switch (operationCode >> GROUP_SHIFT) {
      case 0, 1, 2, 4, 5 -> lengthOf(operationCode) - 1;
      default -> operationCode == VARIABLE_LENGTH ? 1 : NO_CONTROL_BYTE;
    };
  }

  /** Whether a CDB has a CONTROL byte in which this bit is set. */
  public static boolean hasControlBit(byte[] cdb, Flag bit) {
    int at = controlByte(OPERATION_CODE.get(cdb));
    return at != NO_CONTROL_BYTE && bit.get(cdb, at);
  }

  /** A copy of as much of the data as the CDB's ALLOCATION LENGTH field admits. */
  public static byte[] allocated(byte[] data, byte[] cdb, Field allocationLength) {
    return Arrays.copyOf(data, (int) Math.min(data.length, allocationLength.getLong(cdb)));
  }
}
