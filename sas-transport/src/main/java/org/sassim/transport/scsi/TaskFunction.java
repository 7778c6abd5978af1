package org.sassim.transport.scsi;

import java.util.Arrays;
import java.util.Optional;

/** The TASK MANAGEMENT FUNCTION field of a TASK frame (table 168). */
public enum TaskFunction {
  ABORT_TASK(0x01),
  ABORT_TASK_SET(0x02),
  CLEAR_TASK_SET(0x04),
  LOGICAL_UNIT_RESET(0x08),
  I_T_NEXUS_RESET(0x10),
  CLEAR_ACA(0x40),
  QUERY_TASK(0x80),
  QUERY_TASK_SET(0x81),
  QUERY_ASYNCHRONOUS_EVENT(0x82);

  private final int code;

  TaskFunction(int code) {
    this.code = code;
  }

  /** The function with this code, unless the code is reserved. */
  public static Optional<TaskFunction> ofCode(int code) {
    return Arrays.stream(values()).filter(function -> function.code == code).findFirst();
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
