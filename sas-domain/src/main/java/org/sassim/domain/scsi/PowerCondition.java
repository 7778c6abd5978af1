package org.sassim.domain.scsi;

/** The power condition of a disk's logical unit: the state of its SA_PC (10.2.10.2). */
public enum PowerCondition {
  /** The disk has no power. */
  OFF,
  /** The medium spins, or is spinning up. */
  ACTIVE,
  /** The medium spins, and the next access makes the unit active. */
  IDLE,
  /** The medium stands still, and the next access asks for a spin-up. */
  STANDBY,
  /** The medium stands still until a START STOP UNIT command. */
  STOPPED,
  /** The unit becomes active at the next NOTIFY (ENABLE SPINUP). */
  ACTIVE_WAIT,
  /** The unit becomes idle at the next NOTIFY (ENABLE SPINUP). */
  IDLE_WAIT
}
