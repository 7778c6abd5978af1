package org.sassim.domain.scsi.target;

/** What keeps some I_T nexuses from using a logical unit: its reservations. */
public interface Fence {
  /** Whether a command whose turn has come ends with RESERVATION CONFLICT. */
  boolean stops(Nexus nexus, byte[] cdb);

  /** A logical unit reset, whatever its cause. */
  void reset(boolean isPowerOn);

  void nexusLost(Nexus nexus);
}
