package org.sassim.domain.scsi.target;

import static java.util.Objects.requireNonNull;

import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.sassim.domain.scsi.DeviceServer;
import org.sassim.domain.scsi.LogicalUnit;
import org.sassim.domain.scsi.ScsiTask;
import org.sassim.domain.scsi.mode.TargetPhy;
import org.sassim.phy.model.Pending;
import org.sassim.transport.scsi.server.Reply;

/**
 * What the built-in device servers can ask of a command, beyond {@link ScsiTask}. Write data also
 * comes through a proxy that a model has put around the command.
 */
public final class TaskServices {
  private TaskServices() {}

  /** Fetches write data that no other device server will ask for, and that is not kept. */
  public static Pending<byte[]> receiveData(ScsiTask task, int length, boolean isLast) {
    return task instanceof ServedTask own
        ? own.receiveData(length, isLast, /* keep= */ false)
        : task.receiveData(length);
  }

  /** Fetches the rest of the write data, and acts on it unless the command has ended by then. */
  public static void withLastData(ScsiTask task, int length, Consumer<byte[]> action) {
    task.receiveLastData(length)
        .onSuccess(
            data -> {
              if (!task.hasEnded()) {
                action.accept(data);
              }
            });
  }

  /** A model's factory, whose inner server gets each command with all of its write data. */
  public static BiFunction<LogicalUnit, DeviceServer, DeviceServer> handingOver(
      BiFunction<LogicalUnit, DeviceServer, DeviceServer> factory) {
    requireNonNull(factory);
    return (unit, inner) ->
        factory.apply(
            unit,
            task -> {
              handOver(task);
              inner.execute(task);
            });
  }

  /** Lets the next server of a command receive its write data from the start. */
  public static void handOver(ScsiTask task) {
    if (task instanceof ServedTask own) {
      own.rewindWriteData();
    }
  }

  /** Whether the command's write data, or the end of it, came by a phy. */
  public static boolean hasDataFrom(ScsiTask task, TargetPhy phy) {
    return ((ServedTask) task).command().hasWriteDataFrom(phy.identifier());
  }

  /** Runs an action if and when the initiator acknowledges the command's status. */
  public static void afterResponseAck(ScsiTask task, Runnable action) {
    ((ServedTask) task).command().afterResponseAck(action);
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
