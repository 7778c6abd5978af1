package org.sassim.soak;

import com.google.common.collect.ImmutableSet;
import org.sassim.domain.SataDisk;
import org.sassim.phy.model.Pending;
import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.ata.AtaDeviceServer;
import org.sassim.transport.ata.AtaResult;

/**
 * Catches a read or write that was meant for another disk, even if it fails or is overwritten. Only
 * a SATA disk needs this: it takes the address of its bay, while a SAS disk has its own.
 */
record StrayCommandTrap(SataDisk disk, long firstBlock, AtaDeviceServer builtIn)
    implements AtaDeviceServer {
  /** READ and WRITE DMA EXT, and READ and WRITE FPDMA QUEUED. */
  private static final ImmutableSet<Integer> TRANSFERS = ImmutableSet.of(0x25, 0x35, 0x60, 0x61);

  @Override
  public Pending<AtaResult> execute(AtaCommand command) {
    if (TRANSFERS.contains(command.code())
        && (command.lba() < firstBlock || command.lba() >= firstBlock + Traffic.BLOCKS)) {
      throw new AssertionError(disk + " got a command that was meant for another disk: " + command);
    }
    return builtIn.execute(command);
  }

  @Override
  public void abortAll() {
    builtIn.abortAll();
  }

  @Override
  public int dataOutLength(AtaCommand command) {
    return builtIn.dataOutLength(command);
  }
}
