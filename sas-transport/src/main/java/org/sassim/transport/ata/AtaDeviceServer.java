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

  /**
   * A server in place of {@code inner} that runs each command as blocking code of a device, which
   * may await and sleep. The other two methods stay those of {@code inner}.
   */
  static AtaDeviceServer blocking(
      Scheduler device, AtaDeviceServer inner, Function<AtaCommand, AtaResult> code) {
    requireNonNull(inner);
    requireNonNull(device);
    requireNonNull(code);
    return new AtaDeviceServer() {
      @Override
      public Pending<AtaResult> execute(AtaCommand command) {
        return device.compute(command.toString(), () -> code.apply(command));
      }

      @Override
      public void abortAll() {
        inner.abortAll();
      }

      @Override
      public int dataOutLength(AtaCommand command) {
        return inner.dataOutLength(command);
      }
    };
  }
}
