package org.sassim.transport.scsi;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** The RESPONSE CODE field of a RESPONSE frame (table 174). */
public enum ResponseCode {
  /** 00h: done; to a query, no. */
  FUNCTION_COMPLETE(0x00),
  /** 02h: the frame was malformed. */
  INVALID_FRAME(0x02),
  /** 04h: the target lacks the function. */
  FUNCTION_NOT_SUPPORTED(0x04),
  /** 05h: the target could not do it. */
  FUNCTION_FAILED(0x05),
  /** 08h: to a query, yes. */
  FUNCTION_SUCCEEDED(0x08),
  /** 09h: there is no such logical unit. */
  INCORRECT_LOGICAL_UNIT_NUMBER(0x09),
  /** 0Ah: the tag was in use. */
  OVERLAPPED_TAG_ATTEMPTED(0x0A);

  private static final ByCode<ResponseCode> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  ResponseCode(int code) {
    this.code = code;
  }

  /** The response with this code, unless the code is reserved. */
  public static Optional<ResponseCode> ofCode(int code) {
    return BY_CODE.find(code);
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
