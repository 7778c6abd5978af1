package org.sassim.domain.scsi.target;

import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.TargetPhy;
import org.sassim.phy.model.Pending;
import org.sassim.transport.scsi.server.Reply;

/** What the built-in device servers can ask of a command, beyond {@link ScsiTask}. */
public final class TaskServices {
  private TaskServices() {}

  /**
   * Fetches the rest of a command's write data. If a first burst has brought more, the command ends
   * with TOO MUCH WRITE DATA before the data can take effect (table 189).
   */
  public static Pending<byte[]> receiveLastData(ScsiTask task, int length) {
    return ((Task) task).receiveData(length, /* isLast= */ true);
  }

  /** Whether the command's write data, or the end of it, came by a phy. */
  public static boolean hasDataFrom(ScsiTask task, TargetPhy phy) {
    return ((Task) task).command().hasWriteDataFrom(phy.identifier());
  }

  /** Runs an action if and when the initiator acknowledges the command's status. */
  public static void afterResponseAck(ScsiTask task, Runnable action) {
    ((Task) task).command().afterResponseAck(action);
  }

  /** Ends a command as a reply says. */
  public static void send(ScsiTask task, Reply reply) {
    if (reply.refusal().isEmpty()) {
      task.reply(reply.data());
    } else {
      task.fail(reply.refusal());
    }
  }
}
