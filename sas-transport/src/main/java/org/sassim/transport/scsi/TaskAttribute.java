package org.sassim.transport.scsi;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import java.util.Arrays;
import java.util.Optional;

/** The TASK ATTRIBUTE field of a command (table 166). */
public enum TaskAttribute {
  SIMPLE(0),
  HEAD_OF_QUEUE(1),
  ORDERED(2),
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
