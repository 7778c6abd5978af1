package org.sassim.domain.scsi;

/** The mildest reset that makes a failing disk answer again. Each stronger one does too. */
public enum Cure {
  /** A LOGICAL UNIT RESET, which is then the only function that the disk answers. */
  LOGICAL_UNIT_RESET,
  /** A hard reset of either port. */
  HARD_RESET,
  /** Power off and on. */
  POWER_CYCLE,
  /** The fault is permanent. */
  NONE
}
