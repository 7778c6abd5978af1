package org.sassim.transport.scsi;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** The status codes of SAM-4. */
public enum ScsiStatus {
  /** 00h: the command succeeded. */
  GOOD(0x00),
  /** 02h: the sense data says what went wrong. */
  CHECK_CONDITION(0x02),
  /** 04h: a condition that the command named holds. */
  CONDITION_MET(0x04),
  /** 08h: the logical unit takes no command for now. */
  BUSY(0x08),
  /** 18h: a reservation forbids the command. */
  RESERVATION_CONFLICT(0x18),
  /** 28h: the queue is full, and holds a command of this initiator. */
  TASK_SET_FULL(0x28),
  /** 30h: an auto contingent allegiance blocks the command. */
  ACA_ACTIVE(0x30),
  /** 40h: another initiator aborted the command. */
  TASK_ABORTED(0x40);

  private static final ByCode<ScsiStatus> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  ScsiStatus(int code) {
    this.code = code;
  }

  /** The status with this code, unless the code is reserved or obsolete. */
  public static Optional<ScsiStatus> ofCode(int code) {
    return BY_CODE.find(code);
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
