package org.sassim.testkit.conformance;

import static org.sassim.testkit.conformance.LabFrame.DATAPRES;
import static org.sassim.testkit.conformance.LabFrame.RESPONSE;
import static org.sassim.testkit.conformance.LabFrame.RESPONSE_CODE;
import static org.sassim.testkit.conformance.LabFrame.SENSE_DATA;
import static org.sassim.testkit.conformance.LabFrame.STATUS;

/** What a RESPONSE frame may say. */
enum Answer {
  GOOD(Form.STATUS, 0x00),
  BUSY(Form.STATUS, 0x08),
  TASK_SET_FULL(Form.STATUS, 0x28),
  TASK_ABORTED(Form.STATUS, 0x40),

  FUNCTION_COMPLETE(Form.RESPONSE_DATA, 0x00),
  INVALID_FRAME(Form.RESPONSE_DATA, 0x02),
  FUNCTION_NOT_SUPPORTED(Form.RESPONSE_DATA, 0x04),
  FUNCTION_SUCCEEDED(Form.RESPONSE_DATA, 0x08),
  INCORRECT_LOGICAL_UNIT_NUMBER(Form.RESPONSE_DATA, 0x09),
  OVERLAPPED_TAG_ATTEMPTED(Form.RESPONSE_DATA, 0x0A),

  NOT_READY(Form.SENSE_KEY, 0x2),
  INITIALIZING_COMMAND_REQUIRED(Form.SENSE, 0x2_04_02),
  INVALID_COMMAND_OPERATION_CODE(Form.SENSE, 0x5_20_00),
  LOGICAL_BLOCK_ADDRESS_OUT_OF_RANGE(Form.SENSE, 0x5_21_00),
  INVALID_FIELD_IN_CDB(Form.SENSE, 0x5_24_00),
  LOGICAL_UNIT_NOT_SUPPORTED(Form.SENSE, 0x5_25_00),
  UNIT_ATTENTION(Form.SENSE_KEY, 0x6),
  /** SAM-4 lets this stand for each of the four that follow. */
  POWER_ON_RESET_OR_BUS_DEVICE_RESET_OCCURRED(Form.SENSE, 0x6_29_00),
  POWER_ON_OCCURRED(Form.SENSE, 0x6_29_01),
  SCSI_BUS_RESET_OCCURRED(Form.SENSE, 0x6_29_02),
  BUS_DEVICE_RESET_FUNCTION_OCCURRED(Form.SENSE, 0x6_29_03),
  I_T_NEXUS_LOSS_OCCURRED(Form.SENSE, 0x6_29_07),
  INFORMATION_UNIT_TOO_SHORT(Form.SENSE, 0xB_0E_01),
  TOO_MUCH_WRITE_DATA(Form.SENSE, 0xB_4B_02),
  ACK_NAK_TIMEOUT(Form.SENSE, 0xB_4B_03),
  NAK_RECEIVED(Form.SENSE, 0xB_4B_04),
  DATA_OFFSET_ERROR(Form.SENSE, 0xB_4B_05),
  INITIATOR_RESPONSE_TIMEOUT(Form.SENSE, 0xB_4B_06),
  OVERLAPPED_COMMANDS_ATTEMPTED(Form.SENSE, 0xB_4E_00);

  private enum Form {
    STATUS,
    RESPONSE_DATA,
    SENSE_KEY,
    SENSE
  }

  private static final int CHECK_CONDITION = 0x02;

  private final Form form;
  private final int code;

  Answer(Form form, int code) {
    this.form = form;
    this.code = code;
  }

  boolean isIn(LabFrame frame) {
    int present = frame.get(DATAPRES, 1) & 3;
    boolean hasSense = present == 2 && frame.get(STATUS, 1) == CHECK_CONDITION;
    return frame.is(RESPONSE)
        && switch (form) {
          case STATUS -> present % 2 == 0 && frame.get(STATUS, 1) == code;
          case RESPONSE_DATA -> present == 1 && frame.get(RESPONSE_CODE, 1) == code;
          case SENSE_KEY -> hasSense && keyAndCode(frame) >> 16 == code;
          case SENSE -> hasSense && keyAndCode(frame) == code;
        };
  }

  @Override
  public String toString() {
    String words = name().replace('_', ' ').replace("I T ", "I_T ");
    return switch (form) {
      case STATUS, RESPONSE_DATA -> words;
      case SENSE_KEY -> "CHECK CONDITION with " + words;
      case SENSE ->
          "CHECK CONDITION with %s (%Xh/%02Xh/%02Xh)"
              .formatted(words, code >> 16, (code >> 8) & 0xFF, code & 0xFF);
    };
  }

  /** From sense data of the descriptor format or the fixed one. */
  private static int keyAndCode(LabFrame frame) {
    return (frame.get(SENSE_DATA, 1) & 0x7E) == 0x72
        ? frame.get(SENSE_DATA + 1, 3) & 0xF_FF_FF
        : ((frame.get(SENSE_DATA + 2, 1) & 0xF) << 16) | frame.get(SENSE_DATA + 12, 2);
  }
}
