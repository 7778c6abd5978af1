package org.sassim.transport.scsi;

import java.util.Arrays;
import java.util.Optional;

/** The status codes of SAM-4. */
public enum ScsiStatus {
  GOOD(0x00),
  CHECK_CONDITION(0x02),
  CONDITION_MET(0x04),
  BUSY(0x08),
  RESERVATION_CONFLICT(0x18),
  TASK_SET_FULL(0x28),
  ACA_ACTIVE(0x30),
  TASK_ABORTED(0x40);

  private final int code;

  ScsiStatus(int code) {
    this.code = code;
  }

  /** The status with this code, unless the code is reserved or obsolete. */
  public static Optional<ScsiStatus> ofCode(int code) {
    return code == GOOD.code
        ? Optional.of(GOOD)
        : Arrays.stream(values()).filter(status -> status.code == code).findFirst();
  }

  /** The value of the STATUS field. */
  public int code() {
    return code;
  }

  @Override
  public String toString() {
    return name().replace('_', ' ');
  }
}
