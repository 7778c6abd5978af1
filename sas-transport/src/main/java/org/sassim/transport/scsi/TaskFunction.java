package org.sassim.transport.scsi;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** The TASK MANAGEMENT FUNCTION field of a TASK frame (table 168). */
public enum TaskFunction {
  /** 01h: aborts one command. */
  ABORT_TASK(0x01),
  /** 02h: aborts this initiator's commands in a logical unit. */
  ABORT_TASK_SET(0x02),
  /** 04h: aborts the commands of all initiators in a logical unit. */
  CLEAR_TASK_SET(0x04),
  /** 08h: resets a logical unit. */
  LOGICAL_UNIT_RESET(0x08),
  /** 10h: acts as an I_T nexus loss, in every logical unit. */
  I_T_NEXUS_RESET(0x10),
  /** 40h: ends an auto contingent allegiance. */
  CLEAR_ACA(0x40),
  /** 80h: asks whether the target holds one command. */
  QUERY_TASK(0x80),
  /** 81h: asks whether a logical unit holds any command of this initiator. */
  QUERY_TASK_SET(0x81),
  /** 82h: asks whether a unit attention is pending. */
  QUERY_ASYNCHRONOUS_EVENT(0x82);

  private static final ByCode<TaskFunction> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  TaskFunction(int code) {
    this.code = code;
  }

  /** The function with this code, unless the code is reserved. */
  public static Optional<TaskFunction> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of the field. */
  public int code() {
    return code;
  }

  /** Whether the function concerns one logical unit. */
  public boolean usesLogicalUnit() {
    return this != I_T_NEXUS_RESET;
  }

  /** Whether the function concerns one command. */
  public boolean usesTagToManage() {
    return this == ABORT_TASK || this == QUERY_TASK;
  }

  @Override
  public String toString() {
    return this == I_T_NEXUS_RESET ? "I_T NEXUS RESET" : name().replace('_', ' ');
  }
}
