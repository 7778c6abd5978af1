package org.sassim.transport.scsi;

import java.util.Arrays;
import java.util.Locale;

/** The additional sense codes of SPC-4 that have a name here. */
public enum AdditionalSense {
  /** ASC 00h, ASCQ 00h. */
  NO_ADDITIONAL_SENSE_INFORMATION(0x0000),
  /** ASC 04h, ASCQ 00h. */
  LOGICAL_UNIT_NOT_READY_CAUSE_NOT_REPORTABLE(0x0400),
  /** ASC 04h, ASCQ 01h. */
  LOGICAL_UNIT_IS_IN_PROCESS_OF_BECOMING_READY(0x0401),
  /** ASC 04h, ASCQ 02h. */
  LOGICAL_UNIT_NOT_READY_INITIALIZING_COMMAND_REQUIRED(0x0402),
  /** ASC 04h, ASCQ 11h. */
  LOGICAL_UNIT_NOT_READY_NOTIFY_ENABLE_SPINUP_REQUIRED(0x0411),
  /** ASC 0Ch, ASCQ 00h. */
  WRITE_ERROR(0x0C00),
  /** ASC 0Eh, ASCQ 01h. */
  INFORMATION_UNIT_TOO_SHORT(0x0E01),
  /** ASC 11h, ASCQ 00h. */
  UNRECOVERED_READ_ERROR(0x1100),
  /** ASC 1Ah, ASCQ 00h. */
  PARAMETER_LIST_LENGTH_ERROR(0x1A00),
  /** ASC 20h, ASCQ 00h. */
  INVALID_COMMAND_OPERATION_CODE(0x2000),
  /** ASC 21h, ASCQ 00h. */
  LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE(0x2100),
  /** ASC 24h, ASCQ 00h. */
  INVALID_FIELD_IN_CDB(0x2400),
  /** ASC 25h, ASCQ 00h. */
  LOGICAL_UNIT_NOT_SUPPORTED(0x2500),
  /** ASC 26h, ASCQ 00h. */
  INVALID_FIELD_IN_PARAMETER_LIST(0x2600),
  /** ASC 27h, ASCQ 00h. */
  WRITE_PROTECTED(0x2700),
  /** ASC 27h, ASCQ 02h. */
  LOGICAL_UNIT_SOFTWARE_WRITE_PROTECTED(0x2702),
  /** ASC 29h, ASCQ 00h. */
  POWER_ON_RESET_OR_BUS_DEVICE_RESET_OCCURRED(0x2900),
  /** ASC 29h, ASCQ 01h. */
  POWER_ON_OCCURRED(0x2901),
  /** ASC 29h, ASCQ 02h. */
  SCSI_BUS_RESET_OCCURRED(0x2902),
  /** ASC 29h, ASCQ 03h. */
  BUS_DEVICE_RESET_FUNCTION_OCCURRED(0x2903),
  /** ASC 29h, ASCQ 07h. */
  I_T_NEXUS_LOSS_OCCURRED(0x2907),
  /** ASC 2Ah, ASCQ 01h. */
  MODE_PARAMETERS_CHANGED(0x2A01),
  /** ASC 2Ah, ASCQ 02h. */
  LOG_PARAMETERS_CHANGED(0x2A02),
  /** ASC 2Ah, ASCQ 09h. */
  CAPACITY_DATA_HAS_CHANGED(0x2A09),
  /** ASC 2Fh, ASCQ 00h. */
  COMMANDS_CLEARED_BY_ANOTHER_INITIATOR(0x2F00),
  /** ASC 2Fh, ASCQ 01h. */
  COMMANDS_CLEARED_BY_POWER_LOSS_NOTIFICATION(0x2F01),
  /** ASC 35h, ASCQ 01h. */
  UNSUPPORTED_ENCLOSURE_FUNCTION(0x3501),
  /** ASC 39h, ASCQ 00h. */
  SAVING_PARAMETERS_NOT_SUPPORTED(0x3900),
  /** ASC 44h, ASCQ 00h. */
  INTERNAL_TARGET_FAILURE(0x4400),
  /** ASC 47h, ASCQ 06h. */
  PHY_TEST_FUNCTION_IN_PROGRESS(0x4706),
  /** ASC 49h, ASCQ 00h. */
  INVALID_MESSAGE_ERROR(0x4900),
  /** ASC 4Bh, ASCQ 00h. */
  DATA_PHASE_ERROR(0x4B00),
  /** ASC 4Bh, ASCQ 02h. */
  TOO_MUCH_WRITE_DATA(0x4B02),
  /** ASC 4Bh, ASCQ 03h. */
  ACK_NAK_TIMEOUT(0x4B03),
  /** ASC 4Bh, ASCQ 04h. */
  NAK_RECEIVED(0x4B04),
  /** ASC 4Bh, ASCQ 05h. */
  DATA_OFFSET_ERROR(0x4B05),
  /** ASC 4Bh, ASCQ 06h. */
  INITIATOR_RESPONSE_TIMEOUT(0x4B06),
  /** ASC 4Eh, ASCQ 00h. */
  OVERLAPPED_COMMANDS_ATTEMPTED(0x4E00),
  /** ASC 5Eh, ASCQ 01h. */
  IDLE_CONDITION_ACTIVATED_BY_TIMER(0x5E01),
  /** ASC 5Eh, ASCQ 02h. */
  STANDBY_CONDITION_ACTIVATED_BY_TIMER(0x5E02),
  /** ASC 5Eh, ASCQ 03h. */
  IDLE_CONDITION_ACTIVATED_BY_COMMAND(0x5E03),
  /** ASC 5Eh, ASCQ 04h. */
  STANDBY_CONDITION_ACTIVATED_BY_COMMAND(0x5E04);

  private final int code;

  AdditionalSense(int code) {
    this.code = code;
  }

  /** Such as {@code NAK RECEIVED (4Bh/04h)}; only the numbers for a code without a name. */
  static String nameOf(int code) {
    return Arrays.stream(values())
            .filter(sense -> sense.code == code)
            .map(AdditionalSense::toString)
            .findFirst()
            .orElse("additional sense code")
        + String.format(Locale.ROOT, " (%02Xh/%02Xh)", code >> 8, code & 0xFF);
  }

  /** The additional sense code in the high byte, and its qualifier in the low byte. */
  public int code() {
    return code;
  }

  @Override
  public String toString() {
    return name().replace('_', ' ').replace("I T NEXUS", "I_T NEXUS").replace("ACK NAK", "ACK/NAK");
  }
}
