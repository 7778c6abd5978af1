package org.sassim.transport.ata;

import org.sassim.phy.model.Pending;

/**
 * Decides what the built-in driver does when the queue of a SATA disk has stopped. Tags, timeouts
 * and the SCSI / ATA translation stay the driver's.
 *
 * <pre>{@code
 * options.ataRecovery(builtIn -> incident ->
 *     incident.cause() == AtaIncident.Cause.TIMEOUT
 *         ? incident.resetLink().then(done -> incident.softReset()).map(signature -> null)
 *         : builtIn.recover(incident));
 * }</pre>
 */
@FunctionalInterface
public interface AtaRecovery {
  /**
   * Brings a disk back into a known state. Its queue goes on when the result succeeds, and the
   * commands that were neither completed nor retried then fail. If the result fails, so does every
   * command for the disk, and the next one begins with another incident.
   */
  Pending<Void> recover(AtaIncident incident);
}
