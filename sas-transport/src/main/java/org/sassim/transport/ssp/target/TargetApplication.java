package org.sassim.transport.ssp.target;

import org.sassim.link.SasAddress;
import org.sassim.transport.scsi.Lun;

/**
 * The SCSI application layer behind one SSP target port: its task router, task managers and device
 * servers. When an event is notified, the port has already aborted the commands that it concerns.
 */
public interface TargetApplication {
  /** SCSI Command Received (10.2.1.3). The tag is free and the task attribute is valid. */
  void scsiCommandReceived(TargetCommand command);

  /** Task Management Request Received (10.2.1.13). The function is one of table 168. */
  void taskManagementRequestReceived(TargetTask task);

  /** Whether a TASK frame for a LUN is to get INCORRECT LOGICAL UNIT NUMBER (9.2.6.3.2.2). */
  boolean isUnknown(Lun lun);

  /** The TRANSPORT LAYER RETRIES bit of a logical unit, which need not exist (10.2.7.3). */
  boolean transportLayerRetries(Lun lun);

  /**
   * A tag was used twice. The port aborted all of that I_T nexus, and answered (10.2.3, 10.2.4).
   */
  void tagsOverlapped(SasAddress initiator);

  /** Nexus Loss (10.2.5). */
  void nexusLoss(SasAddress initiator);

  /** Transport Reset (10.2.5). */
  void transportReset();

  /** Power Loss Expected (10.2.5). */
  void powerLossExpected();
}
