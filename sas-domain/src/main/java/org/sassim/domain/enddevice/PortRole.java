package org.sassim.domain.enddevice;

/** A protocol, and the part that a port plays in it. */
public enum PortRole {
  /** Sends SCSI commands. */
  SSP_INITIATOR,
  /** Serves SCSI commands. */
  SSP_TARGET,
  /** Sends SMP requests. */
  SMP_INITIATOR,
  /** Answers SMP requests. */
  SMP_TARGET
}
