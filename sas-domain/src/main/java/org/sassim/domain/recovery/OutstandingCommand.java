package org.sassim.domain.recovery;

import org.sassim.link.SasAddress;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;
import org.sassim.transport.scsi.ScsiRequest;
import org.sassim.transport.scsi.TaskFunction;
import org.sassim.transport.scsi.TaskResponse;

/** A command under recovery, and what can be done about it. Only the library implements this. */
public interface OutstandingCommand {
  /** The target port. */
  SasAddress target();

  /** The initiator port transfer tag. */
  int tag();

  /** What was sent. */
  ScsiRequest request();

  /** Whether it has had its status, or has failed, or a function or reset has ended it. */
  boolean hasEnded();

  /** Whether an XFER_RDY or DATA frame has shown that the target received it. */
  boolean wasAnswered();

  /** How often its COMMAND frame was sent again after {@link Verdict#RESEND}. */
  int resends();

  /** How many resets recovery has tried on the target port since that last returned a status. */
  int resetsSinceLastStatus();

  /**
   * Sends a task management function for this command, its logical unit or its I_T nexus. When the
   * function completes, the commands that it aborts end. It fails if no response comes.
   */
  Pending<TaskResponse> manage(TaskFunction function);

  /**
   * Hard resets the target port through the phy where discovery found it, which ends this
   * initiator's commands for the port. It fails if that phy is unknown or its expander refuses.
   */
  Pending<Void> hardReset();

  /** The initiator's time, for delays and blocking code. */
  Scheduler scheduler();
}
