package org.sassim.domain.scsi;

/** The mildest reset that makes a failing disk answer again. Each stronger one does too. */
public enum Cure {
  /**
   * A LOGICAL UNIT RESET, which is then the only function that the disk answers. For SATA, SRST.
   */
  LOGICAL_UNIT_RESET,
  /** A hard reset of either port. For SATA, any link reset. */
  HARD_RESET,
  /** Power off and on. */
  POWER_CYCLE,
  /** The fault is permanent. */
  NONE
}
