package org.sassim.transport.scsi;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.Optional;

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

  private static final ImmutableMap<Integer, TaskAttribute> BY_CODE =
      Maps.uniqueIndex(Arrays.asList(values()), TaskAttribute::code);

  private final int code;

  TaskAttribute(int code) {
    this.code = code;
  }

  /** The attribute with this code, unless the code is reserved. */
  public static Optional<TaskAttribute> ofCode(int code) {
    return Optional.ofNullable(BY_CODE.get(code));
  }

  /** The value of the field. */
  public int code() {
    return code;
  }
}
