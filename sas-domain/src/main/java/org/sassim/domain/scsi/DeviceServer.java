package org.sassim.domain.scsi;

import org.sassim.phy.model.OperationFailedException;

/**
 * What executes the commands of one logical unit. A model of one replaces or wraps the library's:
 *
 * <pre>{@code
 * domain.addSasDisk("disk", options -> options.deviceServer((unit, builtIn) -> task -> {
 *   if (task.operationCode() == 0xC0) {
 *     task.reply(new byte[] {1, 2, 3, 4});
 *   } else {
 *     builtIn.execute(task);
 *   }
 * }));
 * }</pre>
 *
 * <p>Queueing, task management, unit attentions and REPORT LUNS are handled before it.
 */
@FunctionalInterface
public interface DeviceServer {
  /** Starts a command whose turn has come. It may be ended now or later; others run meanwhile. */
  void execute(ScsiTask task);

  /**
   * A server that runs each command as blocking code, which may await and sleep. If the command is
   * aborted or its transfer fails, the code ends at that {@code await()}.
   */
  static DeviceServer blocking(DeviceServer code) {
    return task ->
        task.unit()
            .scheduler()
            .start(
                task.toString(),
                () -> {
                  try {
                    code.execute(task);
                  } catch (OperationFailedException failure) {
                    if (!task.hasEnded()) {
                      throw failure;
                    }
                  }
                });
  }
}
