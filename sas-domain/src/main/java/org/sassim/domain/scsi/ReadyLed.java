package org.sassim.domain.scsi;

/** What a disk's READY LED signal does (table 241). */
public enum ReadyLed {
  /** It is negated. */
  OFF,
  /** It is asserted. */
  ON,
  /** It toggles quickly, because a command is being processed. */
  FLICKERING,
  /** It toggles with a cycle of one second, because the medium is spinning up. */
  BLINKING
}
