package org.sassim.domain.scsi;

import org.sassim.phy.model.Scheduler;
import org.sassim.transport.scsi.Lun;

/** The logical unit that a {@link DeviceServer} serves. Only the library implements this. */
public interface LogicalUnit {
  /** Its number. */
  Lun lun();

  /**
   * Its blocks.
   *
   * @throws IllegalStateException for an enclosure, which has none
   */
  DiskMedium medium();

  /** The time of its device. */
  Scheduler scheduler();

  /**
   * Establishes a unit attention for every I_T nexus, with a Broadcast (Asynchronous Event) if
   * those are enabled.
   *
   * @param additionalCode the additional sense code, with its qualifier in the low byte
   */
  void establishUnitAttention(int additionalCode);

  /** Calls back at each power on, hard reset and LOGICAL UNIT RESET. */
  void onReset(Runnable callback);
}
