package org.sassim.transport.ssp.target;

import org.sassim.link.SasAddress;
import org.sassim.transport.scsi.Lun;
import org.sassim.transport.scsi.ResponseCode;
import org.sassim.transport.scsi.TaskFunction;

/** A received task management function. Once it has ended, calls do nothing. */
public final class TargetTask {
  private final StTts server;
  private final Lun lun;
  private final TaskFunction function;
  private final int tagToManage;

  TargetTask(StTts server, Lun lun, TaskFunction function, int tagToManage) {
    this.server = server;
    this.lun = lun;
    this.function = function;
    this.tagToManage = tagToManage;
  }

  public SasAddress initiator() {
    return server.initiator();
  }

  /** The logical unit, which the port has found to exist if the function uses one. */
  public Lun lun() {
    return lun;
  }

  public TaskFunction function() {
    return function;
  }

  public int tagToManage() {
    return tagToManage;
  }

  /**
   * Task Management Function Executed (10.2.1.14), with a response fence: the RESPONSE frames of
   * commands that were completed before it are delivered before it.
   */
  public void executed(ResponseCode code, int additionalInformation) {
    server.sendResponseCode(code, additionalInformation);
  }

  /** Ends the function without a response. */
  public void abort() {
    if (!server.hasEnded()) {
      server.cancel();
    }
  }
}
