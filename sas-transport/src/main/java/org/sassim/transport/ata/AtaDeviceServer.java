package org.sassim.transport.ata;

import org.sassim.phy.model.Pending;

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
}
