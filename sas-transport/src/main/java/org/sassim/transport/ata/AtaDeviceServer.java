package org.sassim.transport.ata;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.sassim.phy.model.Pending;
import org.sassim.phy.model.Scheduler;

/**
 * What executes the commands of a SATA disk. FISes, tags and the NCQ error log are taken care of:
 * write data has arrived before the call, and read data is sent after it. Queued commands overlap,
 * and complete in the order in which their results come.
 */
@FunctionalInterface
public interface AtaDeviceServer {
  /** Executes a command. One that fails is reported as aborted; one that never ends times out. */
  Pending<AtaResult> execute(AtaCommand command);

  /** A reset or an NCQ error has aborted every command, and their results will be ignored. */
  default void abortAll() {}

  /** How many bytes to fetch, by PIO, for a command other than a write of blocks: whole dwords. */
  default int dataOutLength(AtaCommand command) {
    return 0;
  }

  /** A server that runs each command as blocking code of a device, which may await and sleep. */
  static AtaDeviceServer blocking(Scheduler device, Function<AtaCommand, AtaResult> code) {
    requireNonNull(device);
    requireNonNull(code);
    return command -> device.compute(command.toString(), () -> code.apply(command));
  }
}
