package org.sassim.transport.scsi;

import java.util.Arrays;
import java.util.Optional;

/** The RESPONSE CODE field of a RESPONSE frame (table 174). */
public enum ResponseCode {
  FUNCTION_COMPLETE(0x00),
  INVALID_FRAME(0x02),
  FUNCTION_NOT_SUPPORTED(0x04),
  FUNCTION_FAILED(0x05),
  FUNCTION_SUCCEEDED(0x08),
  INCORRECT_LOGICAL_UNIT_NUMBER(0x09),
  OVERLAPPED_TAG_ATTEMPTED(0x0A);

  private final int code;

  ResponseCode(int code) {
    this.code = code;
  }

  /** The response with this code, unless the code is reserved. */
  public static Optional<ResponseCode> ofCode(int code) {
    return Arrays.stream(values()).filter(response -> response.code == code).findFirst();
  }

  /** The value of the field. */
  public int code() {
    return code;
  }

  @Override
  public String toString() {
    return name().replace('_', ' ');
  }
}
