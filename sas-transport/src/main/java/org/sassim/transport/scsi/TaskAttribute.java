package org.sassim.transport.scsi;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** The TASK ATTRIBUTE field of a command (table 166). */
public enum TaskAttribute {
  /** May be reordered with other SIMPLE commands. */
  SIMPLE(0),
  /** Runs ahead of those that wait. */
  HEAD_OF_QUEUE(1),
  /** Runs after all older commands, and before all newer ones but HEAD OF QUEUE. */
  ORDERED(2),
  /** Runs during an auto contingent allegiance. */
  ACA(4);

  private static final ByCode<TaskAttribute> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  TaskAttribute(int code) {
    this.code = code;
  }

  /** The attribute with this code, unless the code is reserved. */
  public static Optional<TaskAttribute> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of the field. */
  public int code() {
    return code;
  }
}
