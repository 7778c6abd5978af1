package org.sassim.link;

import java.util.Optional;
import org.sassim.phy.lookup.ByCode;

/** What a phy belongs to, as IDENTIFY and DISCOVER report it (table 133). */
public enum DeviceType {
  /** No device is attached. */
  NONE(0),
  /** An initiator or a target. */
  END_DEVICE(1),
  /** An expander of SAS-2, or an edge expander of SAS-1.1. */
  EXPANDER(2),
  /** A fanout expander of SAS-1.1. */
  FANOUT_EXPANDER(3);

  private static final ByCode<DeviceType> BY_CODE = new ByCode<>(values(), each -> each.code);

  private final int code;

  DeviceType(int code) {
    this.code = code;
  }

  /** The type with this code, unless the code is reserved. */
  public static Optional<DeviceType> ofCode(int code) {
    return BY_CODE.find(code);
  }

  /** The value of a DEVICE TYPE field. */
  public int code() {
    return code;
  }

  /** Whether this is an expander of any version of the standard. */
  public boolean isExpander() {
    return this == EXPANDER || this == FANOUT_EXPANDER;
  }
}
