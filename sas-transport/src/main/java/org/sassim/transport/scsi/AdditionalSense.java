package org.sassim.transport.scsi;

import java.util.Arrays;
import java.util.Locale;

/** The additional sense codes of SPC-4 that have a name here. */
public enum AdditionalSense {
  NO_ADDITIONAL_SENSE_INFORMATION(0x0000),
  LOGICAL_UNIT_NOT_READY_CAUSE_NOT_REPORTABLE(0x0400),
  LOGICAL_UNIT_IS_IN_PROCESS_OF_BECOMING_READY(0x0401),
  LOGICAL_UNIT_NOT_READY_INITIALIZING_COMMAND_REQUIRED(0x0402),
  LOGICAL_UNIT_NOT_READY_NOTIFY_ENABLE_SPINUP_REQUIRED(0x0411),
  WRITE_ERROR(0x0C00),
  INFORMATION_UNIT_TOO_SHORT(0x0E01),
  UNRECOVERED_READ_ERROR(0x1100),
  PARAMETER_LIST_LENGTH_ERROR(0x1A00),
  INVALID_COMMAND_OPERATION_CODE(0x2000),
  LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE(0x2100),
  INVALID_FIELD_IN_CDB(0x2400),
  LOGICAL_UNIT_NOT_SUPPORTED(0x2500),
  INVALID_FIELD_IN_PARAMETER_LIST(0x2600),
  WRITE_PROTECTED(0x2700),
  POWER_ON_RESET_OR_BUS_DEVICE_RESET_OCCURRED(0x2900),
  POWER_ON_OCCURRED(0x2901),
  SCSI_BUS_RESET_OCCURRED(0x2902),
  BUS_DEVICE_RESET_FUNCTION_OCCURRED(0x2903),
  I_T_NEXUS_LOSS_OCCURRED(0x2907),
  MODE_PARAMETERS_CHANGED(0x2A01),
  LOG_PARAMETERS_CHANGED(0x2A02),
  CAPACITY_DATA_HAS_CHANGED(0x2A09),
  COMMANDS_CLEARED_BY_ANOTHER_INITIATOR(0x2F00),
  COMMANDS_CLEARED_BY_POWER_LOSS_NOTIFICATION(0x2F01),
  SAVING_PARAMETERS_NOT_SUPPORTED(0x3900),
  INTERNAL_TARGET_FAILURE(0x4400),
  INVALID_MESSAGE_ERROR(0x4900),
  DATA_PHASE_ERROR(0x4B00),
  TOO_MUCH_WRITE_DATA(0x4B02),
  ACK_NAK_TIMEOUT(0x4B03),
  NAK_RECEIVED(0x4B04),
  DATA_OFFSET_ERROR(0x4B05),
  INITIATOR_RESPONSE_TIMEOUT(0x4B06),
  OVERLAPPED_COMMANDS_ATTEMPTED(0x4E00);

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
