package org.sassim.transport.stp;

import org.sassim.transport.ata.AtaCommand;
import org.sassim.transport.layout.AtaCodes;

/** Which blocks of the medium an ATA command names. */
public final class AtaBlocks {
  private AtaBlocks() {}

  /** How many it reads or writes. */
  public static int blocksOf(AtaCommand command) {
    return AtaCodes.blocksOf(command.code(), command.count(), command.features());
  }

  /** The first of them. */
  public static long addressOf(AtaCommand command) {
    return AtaCodes.addressOf(command.code(), command.device(), command.lba());
  }

  /** The FUA bit of an NCQ command, which is bit 7 of DEVICE. */
  public static boolean forcesUnitAccess(AtaCommand command) {
    return command.isQueued() && (command.device() & 0x80) != 0;
  }

  /** The data that a device fetches for a command; none if it is too much, and will be refused. */
  public static int bytesToWrite(AtaCommand command, int blockSize) {
    long bytes = AtaCodes.writesBlocks(command.code()) ? (long) blocksOf(command) * blockSize : 0;
    return bytes <= AtaCodes.MOST_DATA_BYTES ? (int) bytes : 0;
  }
}
