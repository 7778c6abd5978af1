package org.sassim.domain.scsi.reservation;

import org.sassim.transport.scsi.layout.Opcode;
import org.sassim.transport.scsi.layout.StartStopUnit;

/** What a command needs of a logical unit that another I_T nexus has reserved (SPC-4, SBC-3). */
enum Privilege {
  /** It passes every reservation. */
  NONE,
  /** It passes every persistent reservation, but not one by RESERVE. */
  UNRESERVED,
  /** It passes the Write Exclusive types. */
  READ,
  WRITE;

  /** A command that is not named here may change anything, so every reservation stops it. */
  static Privilege neededBy(byte[] cdb) {
    Opcode command = Opcode.of(cdb).orElse(null);
    if (command == null) {
      return WRITE;
    }
    return switch (command) {
      case INQUIRY, REPORT_LUNS, REQUEST_SENSE, LOG_SENSE, READ_CAPACITY_10, READ_CAPACITY_16 ->
          NONE;
      case RESERVE_6, RESERVE_10, RELEASE_6, RELEASE_10 -> NONE; // They have rules of their own.
      case START_STOP_UNIT ->
          StartStopUnit.START.get(cdb)
                  && StartStopUnit.CONDITION.get(cdb) == StartStopUnit.START_VALID
              ? NONE
              : WRITE;
      case TEST_UNIT_READY -> UNRESERVED;
      case READ_6, READ_10, READ_12, READ_16, VERIFY_10, VERIFY_12, VERIFY_16 -> READ;
      case PRE_FETCH_10, PRE_FETCH_16, READ_DEFECT_DATA_10, READ_DEFECT_DATA_12 -> READ;
      case MODE_SENSE_6, MODE_SENSE_10, RECEIVE_DIAGNOSTIC_RESULTS, READ_BUFFER -> READ;
      case REPORT_SUPPORTED_COMMANDS, REPORT_SUPPORTED_FUNCTIONS -> READ;
      default -> WRITE;
    };
  }
}
