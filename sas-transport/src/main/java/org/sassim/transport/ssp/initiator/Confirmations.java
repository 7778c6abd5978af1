package org.sassim.transport.ssp.initiator;

import org.sassim.transport.scsi.ScsiResult;
import org.sassim.transport.scsi.TaskResponse;

/**
 * What an application client hears of one request: Command Complete Received (10.2.1.5) or Received
 * Task Management Function Executed (10.2.1.15).
 */
public interface Confirmations {
  /**
   * The service response SERVICE DELIVERY OR TARGET FAILURE. It is the last word, unless {@link
   * DeliveryFailure#leavesTagInUse}.
   */
  void deliveryFailed(DeliveryFailure failure);

  /** The confirmations of a command. */
  interface OfCommand extends Confirmations {
    void commandCompleteReceived(ScsiResult result);
  }

  /** The confirmations of a task management function. */
  interface OfTask extends Confirmations {
    void taskManagementFunctionExecuted(TaskResponse response);
  }
}
